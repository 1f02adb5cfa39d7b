"""A static site that runs regalg in the browser.

`site` puts it together from the page in `static/` and the runtimes and packages that it needs. In the
browser, `worker/` answers the page's requests by calling `regalg.api`.
"""

- id: regalg-lint
  name: regalg lint
  description: Find invalid, slow and dead regular expressions in Python source.
  entry: regalg lint
  language: python
  args: [--fail-on, error]
  types_or: [python, jupyter]

"""Make regalg/core/unicode/properties.txt, by trying Node.js on every character.

python -m tests.benchmarks.unicode_properties

It needs npm for the properties' names.
"""

import subprocess
import tempfile

from regalg.core.unicode.properties import TABLE

NAMES = [
    f"unicode-{name}-ecmascript"
    for name in ("property-value-aliases", "property-aliases", "canonical-property-names")
]
SCRIPT = r"""
const [values, aliases, canonical] = process.argv.slice(1).map(require).map(each => each.default ?? each);
const all = Array.from({length: 0x110000}, (_, code) => String.fromCodePoint(code));
const steps = codes => codes.map((code, at) => (code - (codes[at - 1] ?? 0)).toString(36)).join(" ");
function table(kind, names, spelling) {
  let set;
  try { set = new RegExp(`\\p{${spelling}}`, "u"); } catch { return; }
  const bounds = [];
  all.forEach((each, code) => { if (set.test(each) !== (bounds.length % 2 === 1)) bounds.push(code); });
  if (bounds.length % 2) bounds.push(all.length);
  console.log(`${kind} ${[...new Set(names)]} ${steps(bounds)}`);
}
const named = (map, name) => [name, ...[...map].filter(([, full]) => full === name).map(([short]) => short)];
console.log(`version ${process.versions.unicode}`);
for (const [kind, property] of [["gc", "General_Category"], ["sc", "Script"], ["scx", "Script_Extensions"]])
  for (const name of new Set(values.get(property).values()))
    table(kind, named(values.get(property), name), `${kind}=${name}`);
for (const name of canonical) table("binary", named(aliases, name), name);
const cased = all.filter(each =>
  /[\p{CWCM}\p{CWCF}]/u.test(each) || /\p{L}/u.test(each) && /\p{Cased}/u.test(each));
for (const [name, flags] of [["folding", "giu"], ["upper", "gi"]]) {
  const text = cased.filter(each => flags === "giu" || each.length === 1);
  const groups = new Set(text.map(each => text.join("").match(new RegExp(each, flags)).join("")));
  const codes = [...groups].map(group => [...group].map(each => each.codePointAt(0).toString(36)));
  console.log(`case ${name} ${codes.filter(group => group.length > 1).join(" ")}`);
}
"""

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["npm", "install", "--silent", "--prefix", folder, *NAMES], check=True)
        TABLE.write_bytes(subprocess.check_output(["node", "-e", SCRIPT, *NAMES], cwd=folder))

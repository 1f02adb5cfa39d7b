// Reads problems as JSON on stdin, and prints each one's answer and best time in seconds.
const fs = require("fs");
const vm = require("vm");
const { JS, NFA, DFA, isDisjointWith } = require("refa");

function nfaOf(source) {
  const { expression, maxCharacter } = JS.Parser.fromLiteral({ source, flags: "" }).parse({ maxNodes: Infinity });
  return NFA.fromRegex(expression, { maxCharacter }, {}, NFA.nodeFactory);
}

function complementOf(source) {
  const dfa = DFA.fromFA(nfaOf(source), DFA.nodeFactory);
  dfa.minimize();
  dfa.complement(DFA.nodeFactory);
  return dfa;
}

function satisfiable({ all, none }) {
  const automata = [...all.map(nfaOf), ...none.map(complementOf)];
  const last = automata.pop();
  if (!automata.length) return !last.isEmpty;
  const others = automata.reduce((a, b) => NFA.fromIntersection(a, b, NFA.nodeFactory));
  return !isDisjointWith(others, last, Infinity);
}

const { problems, seconds, repeats } = JSON.parse(fs.readFileSync(0, "utf8"));
const context = vm.createContext({ satisfiable });
const runs = problems.map((problem) => {
  let [answer, best] = [null, seconds];
  context.timed = () => {
    const began = process.hrtime.bigint();
    answer = satisfiable(problem);
    best = Math.min(best, Number(process.hrtime.bigint() - began) / 1e9);
  };
  try {
    for (let turn = 0; turn < repeats && (turn === 0 || best < 1); turn++) {
      vm.runInContext("timed()", context, { timeout: seconds * 1000 });
    }
  } catch {
    // A time-out leaves the problem unanswered.
  }
  return [answer, best];
});
console.log(JSON.stringify(runs));

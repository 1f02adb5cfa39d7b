// Finding, marking and scrolling to the states and edges of a picture.

function partOf(figure, name) {
  return figure.querySelector(`svg .${name}`);
}

function unmark(scope, ...names) {
  for (const name of names) {
    scope.querySelectorAll(`.${name}`).forEach((element) => element.classList.remove(name));
  }
}

// Scrolls a picture that is wider than the screen sideways, and leaves the page where it is.
function bringIntoView(figure, mark) {
  const box = figure.querySelector(".picture");
  const parts = [...figure.querySelectorAll(`.node.${mark}`)].map((part) => part.getBoundingClientRect());
  if (!box || !parts.length) return;
  const left = Math.min(...parts.map((part) => part.left));
  const right = Math.max(...parts.map((part) => part.right));
  const frame = box.getBoundingClientRect();
  if (left < frame.left || right > frame.right) {
    box.scrollLeft += (left + right - frame.left - frame.right) / 2;
  }
}

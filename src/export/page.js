const find = (id) => document.getElementById(id);
const numbers = (text) => text.split(" ").map(Number);
const lines = [...document.querySelectorAll(".line")];
const shapes = [...document.querySelectorAll("[data-lines]")].map((shape) => [shape, numbers(shape.dataset.lines)]);
const source = find("source").textContent;
let now = 0;

function show(wanted) {
  now = Math.max(0, Math.min(lines.length - 1, wanted));
  const isLast = now === lines.length - 1;
  lines.forEach((line, index) => {
    line.classList.toggle("hidden", index > now);
    line.classList.toggle("now", index === now);
  });
  find("ending").classList.toggle("hidden", !isLast);
  // The lines of a shape are the bounds at which it comes and goes in turn.
  for (const [shape, bounds] of shapes) {
    shape.classList.toggle("hidden", bounds.filter((bound) => bound <= now).length % 2 === 0);
  }
  const [start, end] = numbers(lines[now].dataset.span);
  const mark = document.createElement("mark");
  mark.textContent = source.slice(start, end);
  find("source").replaceChildren(source.slice(0, start), mark, source.slice(end));
  find("count").textContent = `${now + 1} / ${lines.length}`;
  find("slider").value = now;
  find("back").disabled = now === 0;
  find("next").disabled = isLast;
  const lit = document.querySelector("svg > g:not(.hidden) > .current");
  for (const element of [mark, lit, lines[now], isLast && find("ending")]) {
    if (element) element.scrollIntoView({ block: "nearest" });
  }
}

document.addEventListener("keydown", (event) => {
  const moves = { ArrowRight: 1, PageDown: 1, " ": 1, ArrowLeft: -1, PageUp: -1, Home: -Infinity, End: Infinity };
  if (!(event.key in moves) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(now + moves[event.key]);
});
find("back").onclick = () => show(now - 1);
find("next").onclick = () => show(now + 1);
find("slider").max = lines.length - 1;
find("slider").oninput = (event) => show(Number(event.target.value));
// A diagram shrinks to fit the window, but only while it can be read.
const diagram = find("diagram").querySelector("svg");
diagram.style.setProperty("--least-height", `${diagram.viewBox.baseVal.height * 0.7}px`);
document.body.classList.add("stepped");
show(0);

const slides = [...document.querySelectorAll("section")];
const links = [...document.querySelectorAll("nav a")];
const [back, next, place] = ["back", "next", "place"].map((id) => document.getElementById(id));
let current = 0;

function show(wanted) {
  current = Math.max(0, Math.min(slides.length - 1, wanted));
  const focusWasInSlide = document.activeElement.closest("section");
  slides.forEach((slide, index) => slide.classList.toggle("away", index !== current));
  links.forEach((link, index) => link.setAttribute("aria-current", index === current));
  // A button that is truly disabled would drop the keyboard's focus.
  back.setAttribute("aria-disabled", current === 0);
  next.setAttribute("aria-disabled", current === slides.length - 1);
  place.textContent = `${current + 1} of ${slides.length}`;
  if (focusWasInSlide) next.focus();
  // Inside a notebook the page has no address of its own.
  if (location.protocol !== "about:") history.replaceState(null, "", `#${current + 1}`);
  const bar = links[current].closest("nav");
  bar.scrollLeft = links[current].offsetLeft - bar.clientWidth / 2;
  scrollTo(0, 0);
}

function explain(button) {
  const slide = button.closest("section");
  for (const old of slide.querySelectorAll(".chosen")) old.classList.remove("chosen");
  slide.querySelector("td button[tabindex='0']").tabIndex = -1;
  button.tabIndex = 0;
  button.parentElement.classList.add("chosen");
  slide.querySelector(".terms pre").textContent = button.dataset.terms;
  JSON.parse(button.dataset.factors).forEach((factors, side) => {
    const cells = slide.querySelector(".operands").children[side].querySelectorAll("tbody td");
    for (const factor of factors) cells[factor].classList.add("chosen");
  });
}

function neighbour(button, [down, across]) {
  const cell = button.parentElement;
  const row = cell.closest("table").rows[cell.parentElement.rowIndex + down];
  return row?.cells[cell.cellIndex + across]?.querySelector("button");
}

const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

document.addEventListener("keydown", (event) => {
  const move = ARROWS[event.key];
  if (event.key === "Escape") next.focus();
  if (!move || event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.target.matches("td button")) neighbour(event.target, move)?.focus();
  else if (move[1] && !event.target.matches(".scroll")) show(current + move[1]);
  else return;
  event.preventDefault();
});

for (const type of ["click", "focusin"]) {
  document.addEventListener(type, ({ target }) => target.matches("td button") && explain(target));
}
links.forEach((link, index) => {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    show(index);
  });
});
back.addEventListener("click", () => show(current - 1));
next.addEventListener("click", () => show(current + 1));

const showAddressed = () => show((parseInt(location.hash.replace(/\D/g, "")) || 1) - 1);
addEventListener("hashchange", showAddressed);
document.querySelectorAll("td button[tabindex='0']").forEach(explain);
document.querySelector("footer").hidden = false;
showAddressed();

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
  fit();
  scrollTo(0, 0);
}

// On a wide screen, such as a projector, a slide gets the largest text at which all of it shows.
function fit() {
  const slide = slides[current];
  const isCut = (box) => box.scrollWidth > box.clientWidth;
  const overflows = () =>
    document.documentElement.scrollHeight > innerHeight ||
    [...slide.querySelectorAll(".scroll")].some(isCut);
  slide.style.fontSize = "";
  if (!matchMedia("(min-width: 75rem)").matches) return;
  for (let size = Math.round(innerWidth / 56); size >= 14; size--) {
    slide.style.fontSize = `${size}px`;
    if (!overflows()) return;
  }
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

function canScroll(box, across) {
  const room = across < 0 ? box.scrollLeft : box.scrollWidth - box.clientWidth - box.scrollLeft;
  return box.matches(".scroll") && room >= 1;
}

const PAGE_KEYS = { PageUp: -1, PageDown: 1 }; // what a presenter's clicker sends
const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

document.addEventListener("keydown", (event) => {
  const move = ARROWS[event.key];
  if (event.key === "Escape") next.focus();
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const inGrid = move && event.target.matches("td button");
  const cell = inGrid && neighbour(event.target, move);
  // At the edge of a grid the arrows turn the page again, so they are never stuck inside it.
  const turn = PAGE_KEYS[event.key] ?? (move && !canScroll(event.target, move[1]) && move[1]);
  if (cell) cell.focus();
  else if (turn) show(current + turn);
  else if (!inGrid) return;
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
addEventListener("resize", fit);
addEventListener("hashchange", showAddressed);
document.querySelectorAll("td button[tabindex='0']").forEach(explain);
document.querySelector("footer").hidden = false;
showAddressed();

// Keeps what each entry of the browser's history showed, so that Back returns to it as it was left.

const MOST_VISITS = 12;
const visits = new Map();
let currentVisit;

history.scrollRestoration = "manual";

/** Notes how `element` looks, before the next address is shown in it. */
function leaveVisit(element) {
  const scrollers = [document.scrollingElement, ...element.querySelectorAll(".scroll, .beside .card, aside")];
  visits.delete(currentVisit);
  visits.set(currentVisit, {
    content: [...element.children],
    focus: document.activeElement,
    positions: scrollers.map((scroller) => [scroller, scroller.scrollLeft, scroller.scrollTop]),
  });
  if (visits.size > MOST_VISITS) visits.delete(visits.keys().next().value);
}

/** What was noted of the history's current entry, if it has been left before. */
function enterVisit() {
  currentVisit = history.state ?? Math.random();
  history.replaceState(currentVisit, "");
  return visits.get(currentVisit);
}

function resumeVisit({ focus, positions }) {
  if (focus.closest("main")) focus.focus({ preventScroll: true });
  for (const [scroller, left, top] of positions) scroller.scrollTo(left, top);
}

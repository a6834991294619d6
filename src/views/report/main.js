// The tabs and the controls that move through their steps. An address that ends in `#run-12` opens at that step.

function start(data) {
  const panes = new Panes(data);
  const tabs = [new TranslateTab(data), new RunTab(data)];
  let tab = tabs[0];

  /** @param {number} position */
  function goTo(position) {
    tab.position = Math.max(0, Math.min(Math.trunc(position) || 0, tab.steps.length));
    for (const other of tabs) {
      byId(`tab-${other.name}`).ariaSelected = other === tab;
      byId(`panel-${other.name}`).hidden = other !== tab;
    }
    const scene = tab.draw();
    byId("status").textContent = scene.status;
    byId("notice").textContent = [...data.diagnostics, tab.notice].join("").trim();
    byId("notice").hidden = byId("notice").textContent === "";
    drawControls(tab);
    panes.show(scene);
  }

  function followAddress() {
    const [name, position] = location.hash.slice(1).split("-");
    tab = tabs.find((candidate) => candidate.name === name) ?? tabs[data.translation.length > 0 ? 0 : 1];
    goTo(Number(position));
  }

  const moves = {
    first: () => 0,
    back: () => tab.position - 1,
    forward: () => tab.position + 1,
    last: () => tab.steps.length,
    landmark: () => nextLandmark(tab),
  };
  Object.entries(moves).forEach(([id, target]) => byId(id).addEventListener("click", () => goTo(target())));
  byId("slider").addEventListener("input", (event) => goTo(event.target.valueAsNumber));
  byId("number").addEventListener("change", (event) => goTo(event.target.valueAsNumber));
  for (const chosen of tabs) {
    byId(`tab-${chosen.name}`).addEventListener("click", () => {
      tab = chosen;
      goTo(tab.position);
    });
  }
  document.addEventListener("keydown", (event) => {
    const move = { Home: "first", ArrowLeft: "back", ArrowRight: "forward", End: "last" }[event.key];
    if (!move || event.target instanceof HTMLInputElement || event.altKey || event.metaKey) return;
    event.preventDefault();
    goTo(moves[move]());
  });
  window.addEventListener("hashchange", followAddress);

  document.title = `${data.file} – pl0 report`;
  byId("file").textContent = data.file;
  byId("language").textContent = data.language;
  followAddress();
}

function nextLandmark({ steps, position, isLandmark }) {
  const found = steps.findIndex((step, index) => index >= position && isLandmark(step, steps[index - 1]));
  return found < 0 ? steps.length : found + 1;
}

function drawControls({ steps, position, landmark }) {
  for (const input of [byId("number"), byId("slider")]) {
    input.max = steps.length;
    input.value = position;
  }
  byId("total").textContent = steps.length;
  byId("landmark").textContent = landmark;
  // These stay focusable at the ends, so that the keyboard does not lose its place.
  ["first", "back"].forEach((id) => (byId(id).ariaDisabled = position === 0));
  ["forward", "last", "landmark"].forEach((id) => (byId(id).ariaDisabled = position === steps.length));
}

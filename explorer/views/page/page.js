// Shows the figures that build.py laid out. Users' text goes in through textContent only.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const canvas = byId("canvas");
const reactonLabels = new Map(data.reactons.map((reacton) => [reacton.id, reacton.label]));
const MOST_RESULTS = 25;

// A threshold of null leaves each figure at its own.
const chosen = { state: 0, reacton: data.start.reacton, tab: data.start.tab, threshold: null, molecule: null };
let scale = 1;
let tips = new Map();

function make(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

// What is on show

const state = () => data.states[chosen.state];
const views = () => state().views[chosen.reacton];
const view = () => views().find((one) => one.tab === chosen.tab) ?? views()[0];
const picture = () => canvas.querySelector("svg");

function level() {
  const { levels, first } = view();
  if (chosen.threshold === null) return levels[first];
  return levels.findLast((one) => one.threshold <= chosen.threshold) ?? levels[0];
}

function choose(changes) {
  Object.assign(chosen, changes);
  showControls();
  showPicture();
  search();
}

function showControls() {
  const { about, warnings } = state();
  byId("about").replaceChildren(...about.map((line) => make("p", line)));
  byId("warnings").hidden = !warnings.length;
  byId("warnings").firstChild.textContent = `${warnings.length} warning${warnings.length > 1 ? "s" : ""}`;
  byId("warnings").lastChild.replaceChildren(...warnings.map((warning) => make("li", warning)));
  byId("reacton").value = chosen.reacton;
  byId("tabs").replaceChildren(
    ...views().map((one) => {
      const button = make("button", one.tab, { onclick: () => choose({ tab: one.tab }) });
      button.setAttribute("aria-pressed", one === view());
      return button;
    }),
  );
  const levels = view()?.levels ?? [];
  byId("threshold-row").hidden = levels.length < 2;
  byId("save").disabled = !levels.length;
  if (levels.length) {
    Object.assign(byId("threshold"), { max: levels.length - 1, value: levels.indexOf(level()) });
    byId("threshold-value").textContent = level().label;
  }
}

function showPicture() {
  tips = new Map();
  byId("tip").hidden = true;
  if (!view()) {
    canvas.replaceChildren(make("p", "None of it moves in this state."));
    return;
  }
  const parsed = new DOMParser().parseFromString(data.pictures[level().picture], "image/svg+xml");
  for (const title of parsed.querySelectorAll("title")) {
    if (title.parentNode.dataset.kind) tips.set(title.parentNode, title.textContent);
    title.remove();
  }
  canvas.replaceChildren(parsed.documentElement);
  const width = picture().viewBox.baseVal.width;
  zoom(Math.min(1.25, Math.max(0.6, (canvas.clientWidth - 20) / width)));
  canvas.scrollTo(0, 0);
}

// Zoom, pan and hover

function zoom(to, about) {
  if (!picture()) return;
  const frame = canvas.getBoundingClientRect();
  const { clientX: x, clientY: y } = about ?? {
    clientX: frame.left + frame.width / 2,
    clientY: frame.top + frame.height / 2,
  };
  const before = picture().getBoundingClientRect();
  const { width, height } = picture().viewBox.baseVal;
  scale = Math.min(8, Math.max(0.05, to));
  picture().setAttribute("width", width * scale);
  picture().setAttribute("height", height * scale);
  const after = picture().getBoundingClientRect();
  canvas.scrollBy(
    after.left + ((x - before.left) / before.width) * after.width - x,
    after.top + ((y - before.top) / before.height) * after.height - y,
  );
}

function fit() {
  if (!picture()) return;
  const { width, height } = picture().viewBox.baseVal;
  zoom(Math.min((canvas.clientWidth - 2) / width, (canvas.clientHeight - 2) / height));
}

function pointerMoved(event) {
  const dragging = event.buttons === 1 && event.pointerType === "mouse";
  if (dragging) canvas.scrollBy(-event.movementX, -event.movementY);
  const tip = byId("tip");
  const words = tips.get(event.target.closest("[data-kind]"));
  tip.hidden = dragging || !words;
  if (tip.hidden) return;
  tip.textContent = words;
  tip.style.left = tip.style.top = "0";
  const below = event.clientY + 16 + tip.offsetHeight < innerHeight;
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 8))}px`;
  tip.style.top = `${below ? event.clientY + 16 : Math.max(0, event.clientY - 12 - tip.offsetHeight)}px`;
}

function save() {
  const file = new Blob([data.pictures[level().picture]], { type: "image/svg+xml" });
  const name = [document.querySelector("h1").textContent, chosen.reacton, view().tab].filter(Boolean).join("-");
  const link = make("a", "", { href: URL.createObjectURL(file), download: `${name}.svg` });
  link.click();
  URL.revokeObjectURL(link.href);
}

// Search

function search() {
  const key = byId("search").value.trim().toLowerCase();
  const marked = highlight(key);
  const through = new Map(state().through[chosen.reacton] ?? []);
  const texts = (molecule) => [molecule.id, molecule.name, molecule.formula].map((text) => text.toLowerCase());
  const rank = (molecule) => 2 * texts(molecule).includes(key) + through.has(molecule.id);
  const molecules = key ? data.molecules.filter((one) => texts(one).some((text) => text.includes(key))) : [];
  molecules.sort((a, b) => rank(b) - rank(a) || a.name.length - b.name.length);
  byId("results").replaceChildren(...molecules.slice(0, MOST_RESULTS).map((one) => result(one, through)));
  const listed = molecules.length > MOST_RESULTS ? `, of which ${MOST_RESULTS} are listed` : "";
  byId("found").textContent = key
    ? `Marked in this figure: ${marked.length}. Molecules in the network: ${molecules.length}${listed}.`
    : "";
  marked[0]?.scrollIntoView({ block: "center", inline: "nearest" });
}

function highlight(key) {
  const matches = (mark) =>
    chosen.molecule === null ? tips.get(mark).toLowerCase().includes(key) : mark.dataset.molecule === chosen.molecule;
  const marked = new Set(key ? [...tips.keys()].filter(matches) : []);
  for (const mark of tips.keys()) {
    mark.classList.toggle("found", marked.has(mark));
    mark.classList.toggle("dim", marked.size > 0 && !marked.has(mark));
  }
  return [...marked].sort((a, b) => ("molecule" in b.dataset) - ("molecule" in a.dataset));
}

function result(molecule, through) {
  const item = make("li", "");
  const holds = make("small", "");
  for (const [id, count] of molecule.holds.filter(([id]) => reactonLabels.has(id))) {
    const onclick = () => choose({ reacton: id, threshold: null, molecule: molecule.id });
    holds.append(holds.firstChild ? ", " : "holds ", make("button", `${count} ${reactonLabels.get(id)}`, { onclick }));
  }
  const showing = view()?.levels.findLast((one) => one.molecules.includes(molecule.id));
  const drawn = showing && level().molecules.includes(molecule.id);
  const onclick = () => choose({ molecule: molecule.id, ...(showing && !drawn && { threshold: showing.threshold }) });
  const flow = through.has(molecule.id) ? `flow ${through.get(molecule.id)}` : "";
  const where = drawn ? "" : showing ? `drawn at ${showing.label}` : "not in this figure";
  const details = [molecule.id, molecule.formula, flow, where].filter(Boolean).join(" · ");
  item.append(make("button", molecule.name, { onclick }), make("small", details), holds);
  return item;
}

// Start

byId("state").append(...data.states.map((one, index) => new Option(one.name, index)));
byId("state-row").hidden = data.states.length < 2;
let heading = byId("reacton");
for (const { id, label, group } of data.reactons) {
  if (group && group !== heading.label) heading = byId("reacton").appendChild(make("optgroup", "", { label: group }));
  heading.append(new Option(label, id));
}

byId("state").onchange = (event) => choose({ state: Number(event.target.value) });
byId("reacton").onchange = (event) => choose({ reacton: event.target.value, threshold: null });
byId("threshold").oninput = (event) => choose({ threshold: view().levels[event.target.value].threshold });
byId("search").oninput = () => {
  chosen.molecule = null;
  search();
};
byId("zoom-in").onclick = () => zoom(scale * 1.3);
byId("zoom-out").onclick = () => zoom(scale / 1.3);
byId("fit").onclick = fit;
byId("save").onclick = save;
canvas.onpointermove = pointerMoved;
canvas.onpointerleave = () => (byId("tip").hidden = true);
canvas.addEventListener(
  "wheel",
  (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(scale * Math.exp(-Math.max(-50, Math.min(50, event.deltaY)) / 200), event);
  },
  { passive: false },
);
choose({});

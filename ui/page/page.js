// Shows the frames of a page. Heapgrid has laid them out and worded them; this only draws.
"use strict";

/**
 * Lengths in shapes are in tenths of a pixel.
 * @typedef {[x: number, y: number, width: number, height: number]} Box
 * @typedef {[bounds: Box, focus: Box, changes: number[]]} Picture
 * @typedef {{step: number, phase?: number, file?: number, line: number, refused?: boolean,
 *            says?: string, output?: string, emptiness?: string, pictures: Picture[]}} Frame
 * @typedef {object} Page
 * @property {Frame[]} frames
 * @property {[light: string, dark: string][]} colors
 * @property {number[][]} styles A kind and a colour; then a line's width and dash, or a text's size,
 *   boldness and anchor.
 * @property {(string | [width: number, text: string])[]} outlines A path, or a text.
 * @property {number[]} shapes Four numbers each: a style, an outline, x and y.
 * @property {{name: string, text: string}[]} files
 * @property {boolean} listsSteps
 * @property {{step: number, title: string, message: string}[]} findings
 * @property {string} verdict
 * @property {string} checks
 * @property {Record<string, string>} words
 * @property {string[]} pictures
 * @property {boolean} hasGrid It is then the first picture.
 * @property {number} openingPicture
 * @property {number} openingStep
 */

const Kind = { FILL: 0, STROKE: 1, HATCH: 2, DOTS: 3, TEXT: 4 };
const SMALLEST_SCALE = 0.6;
const MARGIN = 20;
const LARGEST_SCALE = 1.4;

/** @param {string} id */
function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {Page} */
const page = JSON.parse(part("data").textContent ?? "");
const slider = /** @type {HTMLInputElement} */ (part("slider"));
const fileChooser = /** @type {HTMLSelectElement} */ (part("files"));
const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
const darkness = matchMedia("(prefers-color-scheme: dark)");
const fontFamily = getComputedStyle(part("picture")).fontFamily;
const lastFrame = page.frames.length - 1;
const shown = { frame: 0, file: -1, picture: page.openingPicture, fits: false };

/** For each kind of picture, the shapes of each frame that has been worked out so far.
 * @type {Uint32Array[][]} */
const shapeLists = page.pictures.map(() => []);

function shapesOfFrame() {
  const lists = shapeLists[shown.picture];
  while (lists.length <= shown.frame) {
    const changes = page.frames[lists.length].pictures[shown.picture][2];
    const list = [];
    for (let i = 0; i < changes.length; i++) {
      if (changes[i] >= 0) {
        list.push(changes[i]);
        continue;
      }
      const start = -1 - changes[i];
      lists[lists.length - 1].subarray(start, start + changes[++i]).forEach(shape => list.push(shape));
    }
    lists.push(Uint32Array.from(list));
  }
  return lists[shown.frame];
}

/** @param {string} name @param {Record<string, string | number>} attributes */
function svgElement(name, attributes) {
  const element = document.createElementNS(part("picture").namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) {
    element.setAttribute(key, String(value));
  }
  return element;
}

/** The reader's font may be wider than the one that Heapgrid measured.
 * @param {[number, string]} outline @param {number[]} style @param {Record<string, string>} shared */
function drawText([width, text], [size, isBold, anchor], shared) {
  const weight = isBold ? "bold" : "normal";
  ruler.font = `${weight} ${size}px ${fontFamily}`;
  const element = svgElement("text", {
    ...shared, "font-size": size * Math.min(1, width / ruler.measureText(text).width || 1),
    "font-weight": weight, "text-anchor": ["start", "middle", "end"][anchor],
  });
  element.textContent = text;
  return element;
}

/** @param {number} shape */
function drawShape(shape) {
  const [styleNumber, outlineNumber, x, y] = page.shapes.slice(4 * shape, 4 * shape + 4);
  const [kind, colorNumber, ...style] = page.styles[styleNumber];
  const outline = page.outlines[outlineNumber];
  const shared = { transform: `translate(${x} ${y})`, fill: page.colors[colorNumber][Number(darkness.matches)] };
  if (typeof outline !== "string") {
    return [drawText(outline, style, shared)];
  }
  /** @param {Record<string, string | number>} paint */
  const path = paint => svgElement("path", { ...shared, d: outline, ...paint });
  if (kind === Kind.STROKE) {
    const [width, dash] = style;
    const dashes = `${dash} ${dash * 0.6}`;
    return [path({ fill: "none", stroke: shared.fill, "stroke-width": width, "stroke-dasharray": dashes })];
  }
  if (kind === Kind.HATCH) {
    return [path({}), path({ fill: "url(#hatch)" })];
  }
  return [path(kind === Kind.DOTS ? { fill: "url(#dots)" } : {})];
}

/** Scrolls a box just far enough, and never the page around it.
 * @param {HTMLElement} area @param {number[]} box */
function reveal(area, [x, y, width, height]) {
  area.scrollLeft = Math.min(Math.max(area.scrollLeft, x + width - area.clientWidth), x);
  area.scrollTop = Math.min(Math.max(area.scrollTop, y + height - area.clientHeight), y);
}

/** One scale serves all frames, so that boxes stay where they are.
 * @param {Box} bounds */
function chooseScale(bounds) {
  const paper = part("paper");
  /** @param {number[]} box */
  const scaleFor = box => Math.min((paper.offsetWidth - 4) / box[2], (paper.offsetHeight - 4) / box[3], LARGEST_SCALE);
  const forAll = Math.min(...page.frames.map(frame => scaleFor(frame.pictures[shown.picture][0])));
  const isAlwaysWhole = shown.picture === 0 && page.hasGrid;
  part("fit").hidden = isAlwaysWhole || forAll >= SMALLEST_SCALE;
  if (isAlwaysWhole || forAll >= SMALLEST_SCALE) {
    return forAll;
  }
  return shown.fits ? Math.min(scaleFor(bounds), 1) : SMALLEST_SCALE;
}

function showPicture() {
  const frame = page.frames[shown.frame];
  const [bounds, focus] = frame.pictures[shown.picture];
  const scale = chooseScale(bounds);
  const picture = part("picture");
  const shapes = document.createDocumentFragment();
  shapesOfFrame().forEach(shape => shapes.append(...drawShape(shape)));
  part("shapes").replaceChildren(shapes);
  part("emptiness").textContent = part("shapes").firstChild ? "" : frame.emptiness ?? "";
  picture.setAttribute("viewBox", bounds.map(length => 10 * length).join(" "));
  picture.setAttribute("aria-label", page.pictures[shown.picture]);
  part("paper").setAttribute("aria-label", page.pictures[shown.picture]);
  picture.style.width = `${bounds[2] * scale}px`;
  picture.style.height = `${bounds[3] * scale}px`;
  if (focus[2]) {
    const corner = [focus[0] - bounds[0] - MARGIN, focus[1] - bounds[1] - MARGIN];
    reveal(part("paper"), [...corner, focus[2] + 2 * MARGIN, focus[3] + 2 * MARGIN].map(length => length * scale));
  }
  [...part("pictures").children].forEach((button, i) =>
    button.setAttribute("aria-pressed", String(i === shown.picture)));
}

/** The frame at a step's end or in one of its phases; or else the next that the page has.
 * @param {number} step @param {number} [phase] */
function findFrame(step, phase) {
  const index = page.frames.findIndex(frame => frame.step >= step && (!frame.phase || frame.phase === phase));
  return index < 0 ? lastFrame : index;
}

/** @param {number} file */
function showFile(file) {
  const source = part("source");
  if (file !== shown.file) {
    const lines = document.createDocumentFragment();
    const steps = page.frames.filter(frame => !frame.phase).map(frame => frame.step);
    page.files[file].text.replace(/\n$/, "").split("\n").forEach((text, i) => {
      const line = lines.appendChild(document.createElement("div"));
      line.textContent = text;
      line.dataset.number = String(page.listsSteps ? steps[i + 1] ?? "" : i + 1);
      source.style.setProperty("--digits", `${line.dataset.number.length}ch`);
    });
    source.replaceChildren(lines);
    for (const frame of page.findings.map(finding => page.frames[findFrame(finding.step)])) {
      source.children[(frame.file ?? 0) === file ? frame.line - 1 : -1]?.classList.add("flawed");
    }
    fileChooser.selectedIndex = shown.file = file;
  }
  const frame = page.frames[shown.frame];
  const line = source.children[(frame.file ?? 0) === file ? frame.line - 1 : -1];
  source.querySelector(".current")?.classList.remove("current");
  if (line instanceof HTMLElement) {
    const margin = source.clientHeight / 4;
    line.classList.add("current");
    reveal(source, [0, line.offsetTop - margin, 0, line.offsetHeight + 2 * margin]);
  }
}

/** @param {string} key @param {Record<string, number>} numbers */
function say(key, numbers) {
  return page.words[key].replace(/\{(\w+)\}/g, (_, name) => String(numbers[name]));
}

function showWords() {
  const frame = page.frames[shown.frame];
  const skipped = { from: shown.frame ? page.frames[shown.frame - 1].step + 1 : 0, to: frame.step - 1 };
  const position = say("position", { step: frame.step, last: page.frames[lastFrame].step });
  const gap = skipped.from <= skipped.to ? `${say("gap", skipped)} ` : "";
  const hasFinding = page.findings.some(finding => finding.step === frame.step);
  part("says").textContent = gap + (frame.says ?? page.words.start);
  part("says").classList.toggle("bad", Boolean(frame.refused) || hasFinding);
  part("position").textContent = position;
  slider.setAttribute("aria-valuetext", position);
  part("output").textContent = page.frames.slice(0, shown.frame + 1).map(each => each.output ?? "").join("");
  part("output").scrollTop = part("output").scrollHeight;
  part("findings").querySelectorAll("button").forEach((button, i) =>
    button.setAttribute("aria-current", String(page.findings[i].step === frame.step)));
}

/** @param {number} index */
function show(index) {
  shown.frame = Math.max(0, Math.min(index, lastFrame));
  slider.value = String(shown.frame);
  for (const id of ["first", "back", "forward", "last"]) {
    part(id).setAttribute("aria-disabled", String(shown.frame === (id === "first" || id === "back" ? 0 : lastFrame)));
  }
  showWords();
  showFile(page.frames[shown.frame].file ?? 0);
  showPicture();
}

/** The address then names the step, so that it can be passed on.
 * @param {number} index */
function goTo(index) {
  show(index);
  const { step, phase } = page.frames[shown.frame];
  try {
    history.replaceState(null, "", `#step=${step}${phase ? `&phase=${phase}` : ""}`);
  } catch (error) {
    // A sandboxed frame may not, and some browsers limit how often.
  }
}

function followLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  const step = parseInt(link.get("step") ?? "", 10);
  show(findFrame(Number.isNaN(step) ? page.openingStep : step, Number(link.get("phase"))));
}

/** @type {Record<string, () => void>} */
const moves = {
  first: () => goTo(0),
  back: () => goTo(shown.frame - 1),
  forward: () => goTo(shown.frame + 1),
  last: () => goTo(lastFrame),
};

/** @type {Record<string, string>} */
const keys = {
  Home: "first", ArrowLeft: "back", PageUp: "back", ArrowRight: "forward", PageDown: "forward", End: "last",
};

/** With Shift the arrow keys scroll, as they otherwise would.
 * @param {KeyboardEvent} event */
function onKey(event) {
  const isModified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  if (keys[event.key] && !isModified && event.target !== fileChooser) {
    event.preventDefault();
    moves[keys[event.key]]();
  }
}

/** @param {Element} parent @param {string} text @param {() => void} action */
function addButton(parent, text, action) {
  const button = parent.appendChild(document.createElement("button"));
  button.textContent = text;
  button.onclick = action;
  return button;
}

function fillIn() {
  for (const id of [...Object.keys(moves), "slider", "source"]) {
    part(id).setAttribute("aria-label", page.words[id]);
  }
  for (const [id, move] of Object.entries(moves)) {
    part(id).title = page.words[id];
    part(id).onclick = move;
  }
  for (const finding of page.findings) {
    const item = part("findings").appendChild(document.createElement("li"));
    const title = Object.assign(document.createElement("strong"), { textContent: finding.title });
    addButton(item, finding.message, () => goTo(findFrame(finding.step))).prepend(title);
  }
  page.pictures.forEach((name, i) => addButton(part("pictures"), name, () => {
    shown.picture = i;
    showPicture();
  }).toggleAttribute("hidden", page.pictures.length < 2));
  page.files.forEach(file => fileChooser.add(new Option(file.name)));
  fileChooser.hidden = page.files.length < 2;
  fileChooser.setAttribute("aria-label", page.words.source);
  part("printed").hidden = !page.frames.some(frame => frame.output);
  part("findings-title").hidden = !page.findings.length;
  part("findings-title").textContent = page.words.findings;
  part("output-title").textContent = page.words.output;
  part("fit").textContent = page.words.fit;
  part("verdict").textContent = page.verdict;
  part("checks").textContent = page.checks;
  part("checked").hidden = !page.checks;
  part("checks-title").textContent = page.words.checks;
  slider.max = String(lastFrame);
}

fillIn();
slider.oninput = () => goTo(Number(slider.value));
fileChooser.onchange = () => showFile(fileChooser.selectedIndex);
part("fit").onclick = () => {
  shown.fits = !shown.fits;
  part("fit").setAttribute("aria-pressed", String(shown.fits));
  showPicture();
};
addEventListener("keydown", onKey);
addEventListener("hashchange", followLink);
addEventListener("resize", showPicture);
darkness.addEventListener("change", showPicture);
followLink();

/** The Choose K tab: five scores against K, each point's silhouette, and a table of them all. */

import { fill, h, setOptions } from "../../core/dom.js";
import { column, number } from "../../core/format.js";
import { pixelIn, pixelsOf } from "../study/axes.js";
import { loadStyles, mountBench } from "../study/bench.js";
import { card, chartBox, countField, openingRow, openRun, roving, table } from "../study/parts.js";
import { isSmall } from "../study/study.js";
import { CRITERIA, NAMES, samplingNote, suggestion, verdict } from "./criteria.js";
import { printed, scoreFigure } from "./scores.js";
import { silhouetteFigure } from "./silhouettes.js";

/** @import { Survey } from "../study/answers.js" */

const USUAL_K_MAX = 10;
const USUAL_RESTARTS = 10;

/** The gap clusters ten reference sets as it does the data, each of at most 2,000 points. */
const [REFERENCES, SAMPLE] = [10, 2000];

const METHOD =
  "Each K shows the best k-means run found, whatever start and algorithm are set above.";

/** @param {HTMLElement} panel @param {import("../../lab/lab.js").Lab} lab */
export async function mount(panel, lab) {
  await loadStyles(new URL("choose-k.css", import.meta.url));
  const { store, limits } = lab;
  /** @type {Survey} */
  let answer;
  /** The data for which the largest K was last set, and whether it was by hand. */
  let fitted = { space: "", byHand: false };

  const kMax = countField("Largest K", USUAL_K_MAX, [1, limits.max_k], () => {
    fitted.byHand = true;
    update();
  });
  const restarts = countField("Restarts each", USUAL_RESTARTS, [1, limits.max_restarts], () =>
    update(),
  );

  /** @param {number} k */
  function open(k) {
    const other = store.state.snapshot.state.settings.algorithm !== "lloyd";
    const found = `This is the best run found for K = ${k}, with J = ${printed(answer, "elbow")[k - 1]}.`;
    const fields = { centroids: answer.scores[k - 1].centroids, algorithm: "lloyd" };
    openRun(lab, fields, other ? `${found} The algorithm is now k-means.` : found, true);
  }

  const plots = NAMES.map((name) => {
    const { title, rule } = CRITERIA[name];
    const { chart, box } = chartBox(name.replace("_", "-"), `${title} against K`);
    const suggests = h("span", { class: "suggests" });
    box.addEventListener("click", (event) => {
      if (!chart.figure) return;
      const toPixel = pixelsOf(chart.figure.layout);
      const [zero, one] = [0, 1].map((k) => toPixel([k, 0])[0]);
      const k = Math.round((pixelIn(event, box)[0] - zero) / (one - zero));
      if (answer.scores[k - 1]) open(k);
    });
    const element = card(title, suggests, h("p", { class: "hint" }, rule), box);
    element.classList.add("score");
    return { name, chart, suggests, element };
  });

  const each = chartBox("silhouettes", "The silhouette of each point, by cluster");
  const eachK = h("select", { class: "quiet", "aria-label": "K for the silhouettes" });
  const drawEach = () => {
    const [shown, k, { names }] = [answer, Number(eachK.value) || 1, store.state.snapshot.points];
    each.chart.show(() => silhouetteFigure(shown, store.state.look, k, names));
  };
  eachK.addEventListener("change", drawEach);
  /** The silhouettes follow the session's K whenever that changes. */
  let followed = 0;

  const rows = h("div", { id: "k-scores", class: "card-body scrolls" });
  const note = h("p", { id: "k-note", class: "hint" });
  const eachHint = h("p", { class: "hint" }, "Below 0, a point is nearer another cluster");
  const openHint = h("span", { class: "hint" }, "Click a K to open it");
  const element = h(
    "div",
    { class: "survey" },
    card("Every K", openHint, rows, note),
    plots.map((plot) => plot.element),
    card("Each point's silhouette", eachK, eachHint, each.box),
  );

  /** @type {import("../study/bench.js").View} */
  const view = {
    element,
    job({ n, k, columns, points_id, space_id }) {
      if (!fitted.byHand && (fitted.space !== space_id || k > kMax.value)) {
        kMax.set(Math.max(USUAL_K_MAX, Math.ceil(1.5 * k)));
        fitted = { space: space_id, byHand: false };
      }
      const [sets, largest] = [1 + REFERENCES, Math.min(n, kMax.value)];
      const meanRows = (n + REFERENCES * Math.min(n, SAMPLE)) / sets;
      return {
        path: "/choose-k",
        body: { k_max: kMax.value, restarts: restarts.value },
        basis: [points_id],
        small: isSmall(sets * largest * restarts.value, meanRows, columns.length, largest / 2),
        label: `Scoring every K up to ${largest}`,
      };
    },
    sentence: verdict,
    detail: ({ k }) => k,
    show(found) {
      answer = found;
      fill(rows, tableOf(answer, open));
      note.textContent = `${METHOD} ${samplingNote(answer, store.state.snapshot.state.n)}`;
      for (const { name, suggests } of plots) suggests.textContent = suggestion(answer, name);
      const defined = answer.scores.filter(({ silhouettes }) => silhouettes);
      setOptions(
        eachK,
        defined.map(({ k }) => [`${k}`, `K = ${k}`]),
        `${answer.suggestions.silhouette}`,
      ).hidden = !defined.length;
      followed = 0;
    },
    draw(/** @type {Survey} */ shown) {
      const { k } = store.state.snapshot.state;
      if (k !== followed && shown.scores[k - 1]?.silhouettes) eachK.value = `${k}`;
      followed = k;
      for (const { name, chart } of plots) {
        chart.show(() => scoreFigure(shown, store.state.look, name));
      }
      drawEach();
    },
  };
  const update = mountBench(panel, lab, {
    tab: "choose-k",
    views: [view],
    chosen: () => view,
    controls: [kMax.element, restarts.element],
  });
}

/** @param {Survey} answer @param {(k: number) => void} onOpen */
function tableOf(answer, onOpen) {
  const { scores, suggestions } = answer;
  const columns = NAMES.map((name) => {
    const values = scores.map((score) => score[CRITERIA[name].field]);
    return (name === "elbow" ? printed(answer, name) : column(values)).map((text, i) =>
      suggestions[name] === i + 1 ? h("mark", { title: "Suggested" }, text) : text,
    );
  });
  const headings = NAMES.map((name) => {
    const { short, title } = CRITERIA[name];
    return h("abbr", { title: name === "elbow" ? "Distortion" : title }, short);
  });
  const rows = scores.map(({ k, gap_error }, i) => {
    const cells = columns.map((texts) => texts[i]);
    if (gap_error !== null) {
      const error = h("span", { class: "unseen" }, ` ± ${number(gap_error, 2)}`);
      cells.push(h("span", {}, cells.pop(), error));
    }
    return openingRow(`${k}`, `Open K = ${k}`, cells, () => onOpen(k));
  });
  return roving(table(["K", ...headings], rows));
}

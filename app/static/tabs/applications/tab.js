/** The Applications tab: three uses of k-means, each a view that is built when first chosen. */

import { parameter, setParameter } from "../../core/address.js";
import { fill, h, loadStyle } from "../../core/dom.js";
import { Store } from "../../core/store.js";
import { mountFeatures } from "./features.js";
import { mountPhoto } from "./photo.js";
import { mountQuantiser } from "./quantiser.js";

/**
 * @typedef {object} View
 * @property {() => void} [pause] called when it goes out of sight
 * @property {(file: File) => void} [open]
 */

/** @type {Record<string, { title: string, claim: string, mount: (element: HTMLElement, lab: import("../../lab/lab.js").Lab) => View }>} */
const VIEWS = {
  photo: {
    title: "Colours of a photo",
    claim: "Each pixel is a point in colour space, and the K centroids are the palette.",
    mount: mountPhoto,
  },
  quantiser: {
    title: "Lloyd's quantiser",
    claim: "Round a signal to one of K levels with the least error: k-means on a density.",
    mount: mountQuantiser,
  },
  features: {
    title: "Features for a classifier",
    claim: "Given each point's distances to K centroids, a linear classifier can draw curves.",
    mount: mountFeatures,
  },
};

/** @param {HTMLElement} panel @param {import("../../lab/lab.js").Lab} lab */
export async function mount(panel, lab) {
  await loadStyle(new URL("tab.css", import.meta.url));
  const names = Object.keys(VIEWS);
  const store = new Store({ name: names.find((n) => n === parameter("application")) ?? names[0] });
  const buttons = names.map((name) =>
    h("button", { type: "button", onclick: () => store.set({ name }) }, VIEWS[name].title),
  );
  const elements = names.map((name) => h("div", { id: `${name}-view`, class: "view" }));
  const claim = h("p", { class: "claim" });
  const chooser = h("div", { class: "chooser", role: "group", "aria-label": "Use" }, buttons);
  fill(panel, h("div", { class: "uses" }, chooser, claim), elements);

  /** @type {Record<string, View>} */
  const views = {};
  const viewOf = (/** @type {string} */ name) => {
    views[name] ??= VIEWS[name].mount(elements[names.indexOf(name)], lab);
    return views[name];
  };
  const inView = () => lab.store.state.tab === "applications";
  const render = () => {
    const { name } = store.state;
    for (const view of Object.values(views)) view.pause?.();
    setParameter("application", inView() && name !== names[0] ? name : null);
    names.forEach((one, i) => {
      buttons[i].ariaPressed = String(one === name);
      elements[i].hidden = one !== name;
    });
    claim.textContent = VIEWS[name].claim;
    if (inView()) viewOf(name);
  };
  store.watch(["name"], render);
  lab.store.watch(["tab"], render);

  const open = (/** @type {File | undefined} */ file) => {
    panel.classList.remove("dropping");
    if (!file || !inView()) return;
    store.set({ name: "photo" });
    viewOf("photo").open?.(file);
  };
  document.addEventListener("dragover", ({ dataTransfer }) => {
    panel.classList.toggle("dropping", Boolean(dataTransfer?.types.includes("Files")));
  });
  document.addEventListener("dragleave", ({ relatedTarget }) => relatedTarget || open(undefined));
  document.addEventListener("drop", ({ dataTransfer }) => open(dataTransfer?.files[0]));
  document.addEventListener("paste", ({ clipboardData }) => open(clipboardData?.files[0]));
}

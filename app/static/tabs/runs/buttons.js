/** The buttons that step some runs, and a clicker's keys for them. */

import { h } from "../../core/dom.js";
import { nextHalfStep } from "../../session/narration.js";
import { goesOn } from "./lockstep.js";

/**
 * @param {import("./lockstep.js").Lockstep} runs
 * @param {{ words: string, press: () => unknown }} again the first button, which begins afresh
 * @param {AbortSignal} [signal] that the buttons are gone
 */
export function runButtons(runs, again, signal) {
  /** @param {string} words @param {() => unknown} onclick @param {string} [kind] */
  const button = (words, onclick, kind) =>
    h("button", { type: "button", class: kind, onclick }, words);
  const back = button("Back", () => runs.back());
  const step = button("Step", () => runs.step(), "half-step");
  const iterate = button("Iterate", () => runs.iterate(), "primary");
  const toggle = () => (runs.store.state.playing ? runs.pause() : runs.play());
  const play = button("Play", toggle, "play");
  const first = button(again.words, again.press);
  const bar = h("div", { class: "run-buttons" }, first, back, step, iterate, play);

  runs.store.watch(["sides", "playing"], ({ sides, playing }) => {
    const states = sides.flatMap(({ shown }) => shown?.snapshot.state ?? []);
    const going = states.find(goesOn);
    step.textContent = going ? nextHalfStep(going) : "Step";
    play.textContent = playing ? "Pause" : "Play";
    for (const one of [step, iterate]) one.classList.toggle("idle", !going);
    back.classList.toggle("idle", !states.some(({ frame }) => frame > 0));
  });

  /** @param {KeyboardEvent} event */
  const click = (event) => {
    const meant = { PageDown: step, PageUp: back }[event.key];
    const elsewhere = event.ctrlKey || event.metaKey || document.querySelector("dialog[open]");
    if (!meant || elsewhere || !bar.offsetParent) return;
    event.preventDefault();
    meant.click();
  };
  document.addEventListener("keydown", click, { signal });
  return bar;
}

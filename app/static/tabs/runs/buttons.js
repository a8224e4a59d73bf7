/** The buttons that step some runs. */

import { h } from "../../core/dom.js";
import { runButtons } from "../../core/run-buttons.js";
import { nextHalfStep } from "../../session/narration.js";
import { goesOn } from "../../session/snapshot.js";

/**
 * @param {import("./lockstep.js").Lockstep} runs
 * @param {{ words: string, press: () => unknown }} again the first button, which begins afresh
 * @param {AbortSignal} [signal] that the buttons are gone
 */
export function runBar(runs, again, signal) {
  const actions = {
    back: () => runs.back(),
    step: () => runs.step(),
    iterate: () => runs.iterate(),
    play: () => (runs.store.state.playing ? runs.pause() : runs.play()),
  };
  const buttons = runButtons(actions, { signal });
  runs.store.watch(["sides", "playing"], ({ sides, playing }) => {
    const states = sides.flatMap(({ shown }) => shown?.snapshot.state ?? []);
    const going = states.find(goesOn);
    buttons.showPlaying(playing);
    buttons.show({
      iteration: Math.max(0, ...states.map(({ iteration }) => iteration)),
      next: going ? nextHalfStep(going) : "Step",
      atStart: !states.some(({ frame }) => frame > 0),
      over: !going,
    });
  });
  const first = h("button", { type: "button", class: "again", onclick: again.press }, again.words);
  return h("div", { class: "run-bar" }, first, buttons.elements);
}

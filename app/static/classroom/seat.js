/** A participant's place in a class, kept in the browser so that a reload is the same participant. */

import { ask } from "../core/api.js";
import { recall, remember } from "../core/preferences.js";

const SEAT = "class-seat";

/** @param {string} code @returns {Seat | null} */
export function keptSeat(code) {
  try {
    const kept = JSON.parse(recall(SEAT) ?? "null");
    return kept?.code === code ? kept : null;
  } catch {
    return null;
  }
}

/** @param {string} code @returns {Promise<Seat>} */
export async function takeSeat(code) {
  const seat = await ask("/api/classes/join", { body: { code } });
  remember(SEAT, JSON.stringify({ ...seat, code }));
  return seat;
}

/** @param {string} code */
export function forgetSeat(code) {
  if (keptSeat(code)) remember(SEAT, null);
}

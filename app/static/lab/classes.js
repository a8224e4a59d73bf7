/** The known classes against the clusters. */

import { badge } from "../core/badge.js";
import { byId, h } from "../core/dom.js";
import { fixed, shortened } from "../core/format.js";
import { fillFrom } from "./reading.js";

/** @param {import("./lab.js").Lab} lab @param {import("./lab.js").LabState} page */
export function showClasses({ client }, { snapshot: { state } }) {
  const path = state.frame ? `${client.path}/agreement` : null;
  const hint = "Press Iterate to compare the clusters with the known classes.";
  return fillFrom(
    byId("panel-classes"),
    path,
    hint,
    ({ column, classes, counts, adjusted_rand }) => [
      h(
        "p",
        {},
        h(
          "strong",
          {},
          `Adjusted Rand index ${adjusted_rand === null ? "–" : fixed(adjusted_rand, 3)}.`,
        ),
        " 1 is a perfect match, 0 is chance.",
      ),
      h(
        "table",
        {},
        h(
          "thead",
          {},
          h(
            "tr",
            {},
            h("th", { scope: "col" }, shortened(column, 20)),
            Array.from({ length: counts[0]?.length ?? 0 }, (_, i) =>
              h("th", { scope: "col" }, badge(i)),
            ),
          ),
        ),
        h(
          "tbody",
          {},
          /** @type {number[][]} */ (counts).map((row, i) =>
            h(
              "tr",
              {},
              h("th", { scope: "row" }, shortened(classes[i], 20)),
              row.map((count) => h("td", { class: count === 0 && "quiet" }, fixed(count, 0))),
            ),
          ),
        ),
      ),
    ],
  );
}

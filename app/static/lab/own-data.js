/** Bringing one's own data: by dropping a file, picking one, or pasting cells. */

import { parameter, sessionPath, setParameter } from "../core/address.js";
import { Refusal, upload } from "../core/api.js";
import { byId, inField, onClick } from "../core/dom.js";
import { fixed } from "../core/format.js";
import { watched } from "./actions.js";
import { openDialog } from "./dropdowns.js";
import { isHidden } from "./parts.js";
import { cluster, openSheet, showDataSet } from "./sheet.js";

const SESSION_FILE = /^\W*"format"\s*:\s*"lloydlab-session"/;

/** @param {import("./lab.js").Lab} lab */
export function mountOwnData(lab) {
  const { store, limits } = lab;
  const dialog = byId("own-data", HTMLDialogElement);
  const picker = byId("file", HTMLInputElement);
  const cells = byId("cells", HTMLTextAreaElement);

  /** @param {Blob} file @param {string} name */
  const open = async (file, name) => {
    dialog.close();
    const session = SESSION_FILE.test(
      await file
        .slice(0, 200)
        .text()
        .catch(() => ""),
    );
    const path = session
      ? "/api/sessions/import"
      : `/api/datasets?name=${encodeURIComponent(name.slice(0, 200))}`;
    const made = await watched(lab, `Reading ${name}`, (signal, onProgress) => {
      if (file.size <= limits.max_body_bytes) return upload(path, file, onProgress, signal);
      const [size, most] = [file.size, limits.max_body_bytes].map((bytes) => fixed(bytes, 0));
      throw new Refusal(
        413,
        `${name} has ${size} bytes, and the limit is ${most} (LLOYDLAB_MAX_BODY_BYTES).`,
      );
    });
    if (made && session) location.assign(sessionPath(made.id));
    else if (made) await showDataSet(lab, made.id);
  };
  const paste = (/** @type {string} */ text) => open(new Blob([text]), "Pasted cells");

  picker.addEventListener("change", () => {
    const file = picker.files?.[0];
    if (file) open(file, file.name);
    picker.value = "";
  });
  onClick("read-cells", () => paste(cells.value));

  // The Applications tab takes photos of its own.
  const welcome = () => !isHidden("data") && store.state.tab !== "applications";
  const veil = byId("drop-veil");
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = !welcome();
  });
  document.addEventListener("dragleave", ({ relatedTarget }) => {
    if (!relatedTarget) veil.hidden = true;
  });
  document.addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    veil.hidden = true;
    if (!file) return;
    event.preventDefault();
    if (welcome()) open(file, file.name);
  });
  document.addEventListener("paste", (event) => {
    const typing = inField(event) && !(event.target instanceof HTMLSelectElement);
    if (typing || !welcome()) return;
    // A spreadsheet puts a picture of the cells beside their text, so the text comes first.
    const [text, file] = [
      event.clipboardData?.getData("text/plain"),
      event.clipboardData?.files[0],
    ];
    if (text?.trim().includes("\n")) paste(text);
    else if (file) open(file, file.name);
  });

  // `lloydlab FILE` has read the file already.
  if (parameter("preview")) {
    setParameter("preview", null);
    openSheet(lab);
    cluster(lab);
  }
  return { chooseFile: () => openDialog("own-data") };
}

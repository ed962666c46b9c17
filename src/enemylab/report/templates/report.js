// Without scripts the page shows every reading side by side, and every claim.
for (const paper of document.querySelectorAll(".paper")) {
  const chosen = (name) => paper.querySelector(`select[name=${name}]`)?.value;
  const update = () => {
    const reading = chosen("reading"), verdict = chosen("verdict");
    paper.classList.toggle("single", reading !== "");
    for (const part of paper.querySelectorAll("[data-reading]")) {
      part.hidden = Boolean(reading) && part.dataset.reading !== reading;
    }
    const rows = [...paper.querySelectorAll(".claims tbody tr")];
    for (const row of rows) {
      row.hidden = Boolean(verdict) && !row.querySelector(`[data-verdict=${verdict}]:not([hidden])`);
    }
    const shown = rows.filter((row) => !row.hidden).length;
    paper.querySelector("[role=status]").textContent = `${shown} of ${rows.length} claims`;
  };
  paper.addEventListener("change", update);
  update();
}

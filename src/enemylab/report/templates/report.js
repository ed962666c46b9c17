// Without scripts the page shows every reading side by side, and every claim.
for (const paper of document.querySelectorAll(".paper")) {
  const chosen = (name) => paper.querySelector(`select[name=${name}]`)?.value;
  const update = () => {
    const reading = chosen("reading"), beside = chosen("beside"), verdict = chosen("verdict");
    paper.classList.toggle("single", reading !== "" && (!beside || beside === reading));
    for (const part of paper.querySelectorAll("[data-reading]")) {
      part.hidden = Boolean(reading) && ![reading, beside].includes(part.dataset.reading);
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
// A link to a folded table unfolds it.
document.addEventListener("click", ({ target }) => {
  const goal = target.hash && document.getElementById(target.hash.slice(1));
  if (goal?.tagName === "DETAILS") goal.open = true;
});

const table = document.getElementById("class");
const collator = new Intl.Collator(undefined, { numeric: true });
for (const heading of table.tHead.rows[0].cells) {
  heading.querySelector("button").addEventListener("click", () => {
    const column = heading.cellIndex;
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    /** @param {HTMLTableRowElement} row @returns {number} */
    const points = (row) => Number(/[\d.]+/.exec(row.cells[column].textContent) ?? -1);
    /** @param {HTMLTableRowElement} a @param {HTMLTableRowElement} b @returns {number} */
    const order = (a, b) => (column === 0 ? collator.compare(a.cells[0].textContent, b.cells[0].textContent) : points(a) - points(b));
    const rows = [...table.tBodies[0].rows].sort((a, b) => sign * order(a, b));
    table.tBodies[0].replaceChildren(...rows);
    for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  });
}

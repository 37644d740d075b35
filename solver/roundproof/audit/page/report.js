"use strict";
// Rows are hidden only where this script runs, so a reader without it gets them all.
document.documentElement.classList.add("scripted");

document.addEventListener("DOMContentLoaded", () => {
  const controls = document.getElementById("controls");
  if (!controls) return;
  const find = document.getElementById("find");
  const all = document.getElementById("all");
  const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();
  const number = (count) => count.toLocaleString("en");
  const listings = Array.from(document.querySelectorAll(".listing"), (listing) => ({
    count: listing.querySelector(".count"),
    rows: Array.from(listing.querySelectorAll("tbody tr"), (row) => ({ row, name: fold(row.firstChild.textContent) })),
  }));

  function show() {
    const wanted = fold(find.value);
    const most = all.checked ? Infinity : Number(controls.dataset.first);
    for (const { count, rows } of listings) {
      let found = 0;
      let shown = 0;
      for (const { row, name } of rows) {
        const matches = name.includes(wanted);
        const visible = matches && (found < most || name === wanted);
        found += matches;
        shown += visible;
        row.classList.toggle("off", !visible);
      }
      const matching = wanted ? `; ${number(found)} matching “${find.value.trim()}”` : "";
      count.textContent = `Showing ${number(shown)} of ${number(rows.length)}${matching}.`;
    }
  }

  find.addEventListener("input", show);
  all.addEventListener("change", show);
  show();
});

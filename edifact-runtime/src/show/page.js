// @ts-check
/** @type {(selector: string) => HTMLElement[]} */
const all = (selector) => [...document.querySelectorAll(selector)].filter((node) => node instanceof HTMLElement);
const search = /** @type {HTMLInputElement} */ (all("#search")[0]);
const branches = /** @type {HTMLDetailsElement[]} */ (all("details"));
const leaves = all("section, .finding, .remark");
const findings = all(".finding");

/** @type {(leaf: HTMLElement) => void} */
const reveal = (leaf) => {
  leaf.hidden = false;
  for (let branch = leaf.closest("details"); branch; branch = branch.parentElement?.closest("details") ?? null) {
    branch.hidden = false;
    branch.open = true;
  }
};

search.addEventListener("input", () => {
  const wanted = search.value.trim().toLowerCase();
  const matches = leaves.filter((leaf) => (leaf.textContent ?? "").toLowerCase().includes(wanted));
  for (const node of [...leaves, ...branches]) node.hidden = true;
  matches.forEach(reveal);
  all("#matches")[0].textContent = wanted ? `${matches.length} found` : "";
});

all("#unfold")[0].addEventListener("click", () => branches.forEach((branch) => (branch.open = true)));
all("#fold")[0].addEventListener("click", () => branches.forEach((branch) => (branch.open = branch.parentElement?.tagName === "MAIN")));

let current = -1;
all("#next")[0].hidden = findings.length === 0;
all("#next")[0].addEventListener("click", () => {
  findings[current]?.classList.remove("current");
  current = (current + 1) % findings.length;
  reveal(findings[current]);
  findings[current].classList.add("current");
  findings[current].scrollIntoView({ block: "center" });
});

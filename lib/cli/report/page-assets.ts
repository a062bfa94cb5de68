export const STYLE = `
:root { color-scheme: light dark; --line: #8884; --faint: #59636e; --seen: #1a7f3726; }
@media (prefers-color-scheme: dark) { :root { --faint: #a0a8b2; --seen: #3fb95033; } }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 70rem; margin: 1.5rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
[hidden] { display: none !important; }
h1 { font-size: 1.4rem; margin: 0; }
h2 { font-size: 1.1rem; margin: 1.5rem 0 0.4rem; }
header p { margin: 0.2rem 0 0.8rem; }
small, header p { color: var(--faint); font-weight: normal; }
[role=search] { display: flex; flex-wrap: wrap; gap: 0.5rem 1.2rem; align-items: baseline; }
input, select { font: inherit; padding: 0.25rem 0.4rem; max-width: 100%; }
input { width: 18rem; }
details { border-top: 1px solid var(--line); }
details > :not(summary) { margin: 0.5rem 0 0.7rem 1.2rem; }
summary { padding: 0.3rem 0; cursor: pointer; }
summary b { display: inline-block; min-width: 2.8rem; text-align: right; }
summary small { white-space: nowrap; }
.tag { display: inline-block; width: 3.8rem; margin: 0 0.3rem; border-radius: 1rem; font-size: 0.8rem; text-align: center; background: #8883; }
.miss { background: #e5484d40; }
.fixture, .untested { background: #d9a00030; }
pre { padding: 0.7rem; font-size: 0.85rem; white-space: pre-wrap; background: #8881; }
ul { padding-left: 1.1rem; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th, td { padding: 0.25rem 0.6rem; border-top: 1px solid var(--line); text-align: right; font-variant-numeric: tabular-nums; }
thead th { position: sticky; top: 0; background: Canvas; }
th:first-child { width: 38%; }
th:first-child, .untested { text-align: left; }
tbody th { font-weight: 500; }
.seen { background: var(--seen); }
`;

export const SCRIPT = `
const [filter, choice] = document.querySelectorAll('input, select');
const sections = [...document.querySelectorAll('section')].map((section) => ({
  status: section.querySelector('[role=status]'),
  items: [...section.querySelectorAll('[data-is]')].map((node) => [node, node.textContent.toLowerCase()]),
}));
function show() {
  const words = filter.value.toLowerCase().split(/\\s+/);
  for (const { status, items } of sections) {
    let shown = 0;
    for (const [node, text] of items) {
      const fits = (!choice.value || node.dataset.is === choice.value) && words.every((word) => text.includes(word));
      node.hidden = !fits;
      if (fits) shown++;
    }
    const all = items.length.toLocaleString('en-US');
    status.textContent = shown < items.length ? shown.toLocaleString('en-US') + ' of ' + all : all;
  }
}
addEventListener('input', show);
addEventListener('pageshow', show);
`;

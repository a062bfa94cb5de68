// The page of `--html`. It is whole without its script, which only filters.
import { escapeControls, figure, plural } from '../../messages/show';
import { platform } from '../../platform';
import {
  type AppOperation,
  type Finding,
  headlineOf,
  OUTCOMES,
  type Report,
  type SentOperation,
} from '../../report/report';
import { SCRIPT, STYLE } from './page-assets';
import {
  describeTest,
  distinctUntested,
  isNeverSeenFailing,
  sectionOf,
  sourcesOf,
  totals,
} from './words';

/** Markup, as against text, which `html` escapes. */
class Markup {
  constructor(readonly source: string) {}
}

type Part = string | Markup | readonly Markup[];

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (typeof part !== 'string') return part.map(sourceOf).join('\n');
  return escapeControls(part).replace(/[&<>"']/g, (it) => `&#${it.charCodeAt(0)};`);
}

// Not named `html`, under which Prettier would lay the markup out, and add to the page's size.
const markup = (strings: TemplateStringsArray, ...parts: Part[]) =>
  new Markup(String.raw({ raw: strings }, ...parts.map(sourceOf)));

const COLUMNS = { data: 'Data', errors: 'GraphQL errors', failed: 'Failed', pending: 'Pending' };

function findingItem(finding: Finding): Markup {
  const { kind, count, tests, fix, message } = finding;
  const sources = sourcesOf(finding, Infinity);
  const explanation = message.slice(headlineOf(finding).length).trim();
  return markup`<details data-is="${kind}"><summary><b>${figure(count)}×</b> <span class="tag ${kind}">${sectionOf(finding)}</span> <span>${headlineOf(finding)}</span> <small>${plural(tests.length, 'test')}</small></summary>
${fix ? markup`<p><strong>Fix:</strong> ${fix}</p>` : ''}${sources ? markup`<p><strong>In:</strong> ${sources}</p>` : ''}${explanation ? markup`<pre>${explanation}</pre>` : ''}
<ul>${tests.map((test) => markup`<li>${describeTest(test)}</li>`)}</ul></details>`;
}

function sentRow(operation: SentOperation): Markup {
  const { name, kind, calls, outcomes } = operation;
  const cells = OUTCOMES.map((it) =>
    outcomes[it] > 0 ? markup`<td class="seen">${figure(outcomes[it])}</td>` : markup`<td>–</td>`,
  );
  const is = isNeverSeenFailing(operation) ? 'no-failure' : '';
  return markup`<tr data-is="${is}"><th scope="row">${name} <small>${kind}</small></th><td>${figure(calls)}</td>${cells}</tr>`;
}

const untestedRow = ({ name, kind, file }: AppOperation) =>
  markup`<tr data-is="untested"><th scope="row">${name} <small>${kind}</small></th><td>0</td><td colspan="4" class="untested">Sent by no test. In ${file}</td></tr>`;

const hashOf = (text: string) =>
  `'sha256-${Buffer.from(platform.sha256(text) as string, 'hex').toString('base64')}'`;

export function toPage(report: Report): string {
  const { findings, operations, untested } = report;
  const policy = `default-src 'none'; style-src ${hashOf(STYLE)}; script-src ${hashOf(SCRIPT)}`;
  const unsent =
    untested.length > 0 ? `, ${figure(distinctUntested(report).length)} sent by no test` : '';
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>querymock report</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header>
<h1>querymock report</h1>
<p>${totals(report)}${unsent}</p>
<div role="search">
<label>Filter <input type="search" placeholder="Operation, file, test or message" autofocus></label>
<label>Show <select>
<option value="">Everything</option>
<option value="miss">Misses and invalid requests</option>
<option value="fixture">Fixtures that do not fit</option>
<option value="unused">Mocks that no test used</option>
<option value="no-failure">Operations with no test of a failure</option>
<option value="untested">Operations that no test sent</option>
</select></label>
<a href="#operations">Skip to the operations</a>
</div>
</header>
<main>
<section id="findings">
<h2>Findings <small role="status">${figure(findings.length)}</small></h2>
${findings.map(findingItem)}
</section>
<section id="operations" tabindex="-1">
<h2>Operations <small role="status">${figure(operations.length + untested.length)}</small></h2>
<table>
<thead><tr><th scope="col">Operation</th><th scope="col">Calls</th>${OUTCOMES.map((it) => markup`<th scope="col">${COLUMNS[it]}</th>`)}</tr></thead>
<tbody>
${operations.map(sentRow)}
${untested.map(untestedRow)}
</tbody>
</table>
</section>
</main>
<script>${new Markup(SCRIPT)}</script>
</body>
</html>
`.source;
}

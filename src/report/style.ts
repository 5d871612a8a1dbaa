import { GREY, INK, PALE, WEAKER } from '../plot/colours';
import { FONT } from '../plot/figure';

export function styleSheet(): string {
  return `
:root { color-scheme: light; }
body { margin: 0 auto; max-width: 1128px; padding: 16px 12px 48px; font: 16px/1.5 ${FONT};
  color: ${INK}; background: #fff; overflow-wrap: break-word; }
h1 { font-size: 1.6rem; line-height: 1.25; margin: 0.5em 0 0.2em; }
h2 { font-size: 1.3rem; margin: 1.8em 0 0.5em; border-bottom: 1px solid ${PALE}; }
h3 { font-size: 1.05rem; margin: 1.5em 0 0.4em; }
p, figcaption, .alerts, .notes { max-width: 46rem; }
p { margin: 0.6em 0; }
nav { display: flex; flex-wrap: wrap; gap: 0 1em; }
a { color: #0b5cad; }
.lead { font-size: 1.2rem; font-weight: 600; }
.alerts { list-style: none; padding: 0; }
.alerts li { margin: 0.5em 0; padding: 0.5em 0.8em; border-left: 4px solid ${WEAKER}; background: #fdf1f1; }
.notes { padding-left: 1.2em; font-size: 0.9rem; }
figure { margin: 1.2em 0; break-inside: avoid; }
.panels, .beside { display: flex; flex-wrap: wrap; gap: 8px 16px; align-items: flex-start; }
.panels svg { max-width: 100%; height: auto; }
.beside { column-gap: 48px; }
.beside figure { flex: 0 1 420px; min-width: 0; }
[data-figure^="quantiles"] .panels { gap: 4px; }
[data-figure^="quantiles"] .panels svg { max-width: calc(50% - 2px); }
[data-figure$="-predictive"] .panels { max-width: 740px; }
.legend { display: flex; flex-wrap: wrap; gap: 0 1.2em; list-style: none; margin: 0.3em 0; padding: 0; font-size: 0.8rem; }
figcaption { font-size: 0.875rem; color: #47525e; }
.dot { display: inline-block; width: 0.7em; height: 0.7em; margin-right: 0.4em; border-radius: 50%; }
code { white-space: nowrap; }
.scroll { overflow-x: auto; margin: 0.6em 0; background:
  linear-gradient(to left, #fff 60%, #fff0) right / 36px 100% no-repeat local,
  linear-gradient(to left, #0004, #0000) right / 14px 100% no-repeat scroll; }
table { border-collapse: collapse; font-size: 0.875rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25em 0.7em; border-bottom: 1px solid #e4e7eb; text-align: right; }
td { white-space: nowrap; }
thead th { border-bottom-color: ${GREY}; vertical-align: bottom; }
th:first-child { text-align: left; padding-left: 0; }
tbody th { font-weight: 400; }
#reproduce td, #reproduce th { text-align: left; white-space: normal; }
details { margin: 0.6em 0; }
summary { cursor: pointer; color: #0b5cad; }
@media (max-width: 480px) { table { font-size: 0.78rem; } th, td { padding: 0.25em 0.4em; } }
@media print { nav { display: none; } .dot { print-color-adjust: exact; } }
`;
}

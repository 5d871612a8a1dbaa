/** Nodes in (0, 1), and their weights. */
export interface Rule {
  nodes: number[];
  weights: number[];
}

const REACH = 3.25;
const rules = new Map<number, Rule>();

/** The tanh-sinh rule, which is untroubled by steep ends. It has about 6.5 `density` nodes. */
export function tanhSinhRule(density: number): Rule {
  let rule = rules.get(density);
  if (rule) return rule;
  rule = { nodes: [], weights: [] };
  const last = Math.floor(REACH * density);
  for (let index = -last; index <= last; index++) {
    const t = index / density;
    const node = 1 / (1 + Math.exp(-Math.PI * Math.sinh(t)));
    if (node === 1) break;
    rule.nodes.push(node);
    rule.weights.push((Math.PI * Math.cosh(t) * node * (1 - node)) / density);
  }
  rules.set(density, rule);
  return rule;
}

/** The integral over (0, upper). */
export function integrate(integrand: (x: number) => number, upper: number, density: number): number {
  const { nodes, weights } = tanhSinhRule(density);
  let total = 0;
  for (let index = 0; index < nodes.length; index++)
    total += integrand(upper * nodes[index]) * weights[index];
  return total * upper;
}

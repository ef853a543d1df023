// Draws trees. A node is { label, kind, children, caption }. Nothing recurses, as a list's tree is
// as deep as the list is long.

const LEVEL = 42;
const LETTER = 7.9;
const GAP = 8;
/** A tree shrinks to fit as far as this, and then scrolls. */
const SMALLEST_SCALE = 0.7;

const boxWidth = (node) => Math.max(26, [...node.label].length * LETTER + 16);

/** Every node, each after its parent. */
function descendants(roots) {
  const nodes = [...roots];
  for (const node of nodes) {
    for (const child of node.children) nodes.push(Object.assign(child, { parent: node }));
  }
  return nodes;
}

/** Gives each node its `x` and `y`. Bottom up, the tokens stand in one line. */
function layOut(roots, isBottomUp) {
  const nodes = descendants(roots);
  const upwards = [...nodes].reverse();
  for (const node of upwards) {
    node.inner = sum(node.children.map((child) => child.span));
    node.span = Math.max(node.inner, boxWidth(node) + GAP, [...(node.caption ?? "")].length * LETTER + GAP);
    node.height = largest(node.children.map((child) => child.height + 1));
  }
  const place = (siblings, left) => siblings.reduce((at, node) => (node.left = at) + node.span, left);
  const width = place(roots, GAP) + GAP;
  const levels = largest(roots.map((root) => root.height));
  for (const node of nodes) {
    place(node.children, node.left + (node.span - node.inner) / 2);
    node.level = isBottomUp ? levels - node.height : (node.parent?.level ?? -1) + 1;
    node.y = 20 + node.level * LEVEL;
  }
  for (const node of upwards) {
    const { children, left, span } = node;
    const middle = children.length ? (children[0].x + children.at(-1).x) / 2 : left + span / 2;
    const half = Math.min(boxWidth(node), span) / 2;
    node.x = Math.min(Math.max(middle, left + half), left + span - half);
  }
  return { nodes, width, height: levels * LEVEL + 58 };
}

function drawNode({ x, y, label, kind, caption }, width) {
  return svg("g", { class: `node ${kind}` },
    svg("rect", { x: x - width / 2, y: y - 12, width, height: 24, rx: kind === "token" ? 12 : 4 }),
    svg("text", { x, y: y + 4.5 }, label),
    caption && svg("text", { x, y: y + 29, class: "caption" }, caption));
}

/** The bend lies just under the parent, so a long edge drops straight through its own column. */
function drawEdge({ x, y, parent }) {
  const [top, bend] = [parent.y + 12, parent.y + LEVEL - 12];
  const middle = (top + bend) / 2;
  return svg("path", { class: "edge", d: `M${parent.x} ${top}C${parent.x} ${middle} ${x} ${middle} ${x} ${bend}V${y - 12}` });
}

/** The picture. Each node keeps its elements as `box` and `edge`. */
function drawTrees(roots, isBottomUp, title) {
  const { nodes, width, height } = layOut(roots, isBottomUp);
  for (const node of nodes) {
    node.box = drawNode(node, boxWidth(node));
    node.edge = node.parent && drawEdge(node);
  }
  const style = `width: min(${width}px, 100%); min-width: ${width * SMALLEST_SCALE}px`;
  const attributes = { class: "tree", style, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title };
  return svg("svg", attributes, nodes.map((node) => node.edge), nodes.map((node) => node.box));
}

const symbolNode = (symbol, children = []) => ({ label: nameOf(symbol), kind: symbolClass(symbol), children });
const emptyNode = () => ({ label: "ε", kind: "empty", children: [] });

// Trees as a parser grows them, and their drawing.

import { reveal, scroller, shape, textWidth } from "./dom.js";

/**
 * @typedef {object} TreeNode
 * @property {string} label
 * @property {string} text what it stands for in the source, to be shown under it while its children are not
 * @property {TreeNode[]} children
 * @property {number} step the index of the step that made it
 */

/** @typedef {{node: TreeNode, children: Box[], note: string, width: number}} Box A node with its room in a drawing. */

const LEVEL_HEIGHT = 34;
const NODE_GAP = 14;
/** Past these, nodes are drawn folded. */
const MAX_DRAWN_DEPTH = 150;
const MAX_DRAWN_NODES = 3000;
/** Of a deep stack, only the top is drawn. */
const MAX_DRAWN_ROOTS = 60;

/**
 * Does to a stack of trees what a shift or a reduction did to the parser's stack: the new node takes the place of its
 * children, of which a token has none.
 * @param {TreeNode[]} stack
 * @param {Omit<TreeNode, "children">} made
 * @param {number} height of the parser's stack afterwards
 */
export function pushTree(stack, made, height) {
  stack.push({ ...made, children: stack.splice(height - 1) });
}

export class Forest {
  /**
   * @param {string} id
   * @param {string} label
   */
  constructor(id, label) {
    this.element = scroller(id, label);
    this.element.classList.add("forest");
  }

  /**
   * Draws trees side by side, with their roots in a row.
   * @param {TreeNode[]} roots
   * @param {TreeNode|undefined} current
   * @param {(node: TreeNode) => boolean} isUnfolded
   */
  show(roots, current, isUnfolded) {
    let measured = 0;
    /** @type {(node: TreeNode, depth: number) => Box} */
    const measure = (node, depth) => {
      const hasRoom = depth < MAX_DRAWN_DEPTH && measured++ < MAX_DRAWN_NODES;
      const children = hasRoom && isUnfolded(node) ? node.children.map((child) => measure(child, depth + 1)) : [];
      const note = children.length > 0 ? "" : node.text;
      const own = Math.max(textWidth(node.label), textWidth(note)) + NODE_GAP;
      return { node, children, note, width: Math.max(own, widthOfRow(children)) };
    };
    const boxes = roots.slice(-MAX_DRAWN_ROOTS).map((root) => measure(root, 0));
    const drawing = new ForestDrawing(current);
    drawing.row(boxes, NODE_GAP / 2, 0);
    const picture = shape("svg", { width: widthOfRow(boxes) + NODE_GAP, height: drawing.height }, ...drawing.shapes);
    this.element.replaceChildren(picture);
    if (!current) this.element.scrollLeft = this.element.scrollWidth;
    reveal(this.element, picture.querySelector(".family"));
    reveal(this.element, picture.querySelector(".current"));
  }
}

/** @param {Box[]} boxes */
function widthOfRow(boxes) {
  return boxes.reduce((sum, box) => sum + box.width, 0);
}

class ForestDrawing {
  /** @param {TreeNode|undefined} current */
  constructor(current) {
    this.current = current;
    /** @type {SVGElement[]} */
    this.shapes = [];
    this.height = 0;
  }

  /**
   * Gives the middle of each node.
   * @param {Box[]} boxes
   * @param {number} left
   * @param {number} depth
   * @returns {number[]}
   */
  row(boxes, left, depth) {
    return boxes.map((box) => {
      left += box.width;
      return this.tree(box, left - box.width, depth);
    });
  }

  /**
   * @param {Box} box
   * @param {number} left
   * @param {number} depth
   */
  tree({ node, children, note, width }, left, depth) {
    const below = this.row(children, left + (width - widthOfRow(children)) / 2, depth + 1);
    const halfLabel = textWidth(node.label) / 2 + 4;
    const wanted = below.length > 0 ? (below[0] + below[below.length - 1]) / 2 : left + width / 2;
    const x = Math.max(left + halfLabel, Math.min(wanted, left + width - halfLabel));
    const y = 22 + depth * LEVEL_HEIGHT;
    const isCurrent = node === this.current;
    if (below.length > 0) {
      const d = below.map((childX) => `M${x} ${y + 6} L${childX} ${y + LEVEL_HEIGHT - 14}`).join(" ");
      this.shapes.push(shape("path", { d, class: isCurrent ? "family" : "" }));
    }
    const frame = shape("rect", { x: x - halfLabel, y: y - 14, width: 2 * halfLabel, height: 20, rx: 4 });
    const kind = isCurrent ? "current" : depth === 0 ? "root" : "";
    this.shapes.push(shape("g", kind, frame, shape("text", { x, y }, node.label)));
    const isFolded = below.length === 0 && node.children.length > 0;
    if (isFolded) this.shapes.push(shape("path", { class: "fold", d: `M${x} ${y + 7} l11 11 h-22 z` }));
    if (note) this.shapes.push(shape("text", { class: "note", x, y: y + (isFolded ? 32 : 20) }, note));
    this.height = Math.max(this.height, y + 40);
    return x;
  }
}

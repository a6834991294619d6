// The Translate tab: the parser's moves, and the code and symbols that its actions have made so far.

class TranslateTab {
  constructor(data) {
    this.name = "translate";
    this.landmark = "Next backpatch";
    this.steps = data.translation;
    this.position = 0;
    this.notice = data.translation_is_cut ? `This record of the translation is cut at ${this.steps.length} steps.` : "";
  }

  isLandmark(step) {
    return step.effects.some(({ effect }) => effect === "patch" || effect === "chain");
  }

  /** Applies the recorded effects of the steps so far. */
  replay() {
    const [code, symbols] = [[], new Map()];
    for (const effect of this.steps.slice(0, this.position).flatMap((step) => step.effects)) {
      if (effect.effect === "emit") {
        const isJump = /^(JMP|JPC|CAL|LDF)/.test(effect.instruction);
        code.push({ text: effect.instruction, isOpen: effect.open, isJump, target: effect.target });
      } else if (effect.effect === "chain") {
        code[effect.from].target = effect.to;
      } else if (effect.effect === "patch") {
        for (const patched of effect.addresses.map((address) => code[address])) {
          patched.text = patched.text.replace("?", effect.operand);
          patched.isOpen = false;
          patched.target = effect.is_address ? effect.operand : null;
        }
      } else if (effect.effect === "declare") {
        symbols.set(effect.id, effect.symbol);
      } else {
        symbols.delete(effect.id);
      }
    }
    return { code, symbols };
  }

  /** @returns {Scene & {status: string}} */
  draw() {
    const step = this.steps[this.position - 1];
    const effects = step?.effects ?? [];
    const { code, symbols } = this.replay();
    drawParserStack(step);
    drawSymbols(symbols, code, effects);
    byId("effects").replaceChildren(
      ...effects
        .map(describeEffect)
        .filter(Boolean)
        .map((text) => element("li", "", text)),
    );

    const current = effects.flatMap((effect) => effect.addresses ?? effect.address ?? effect.from ?? []);
    const kind = (from) => (code[from].isOpen ? "open" : current.includes(from) ? "new" : "patched");
    const arrows = code.flatMap(({ isJump, target }, from) => (isJump ? { from, to: target, kind: kind(from) } : []));
    const opening =
      this.steps.length > 0 ? "Step forward to watch the parser shift and reduce." : "A listing is not translated.";
    return { place: step ?? null, code, current, arrows, status: step ? `${step.action} ${step.detail}` : opening };
  }
}

function drawParserStack(step) {
  const entry = (symbol, state) => element("li", "", symbol, element("small", "", state));
  const bottom = step && step.depth > step.symbols.length ? entry("…", "…") : entry("$", 0);
  const entries = step?.symbols.map((symbol, index) => entry(symbol, step.states[index])) ?? [];
  byId("parser-stack").replaceChildren(bottom, ...entries);
}

function drawSymbols(symbols, code, effects) {
  const MAX_ROWS = 500;
  const rows = [...symbols].slice(-MAX_ROWS).map(([id, { name, kind, value, level, address, size }]) => {
    // A procedure's address and size are those of its INT, and are not known before that is.
    if (kind === "procedure" || (kind === "function" && size !== null)) {
      [address, size] = [code[address] ? address : "?", code[address]?.isOpen === false ? size : "?"];
    }
    const cells = [name, kind, value, level, address, size].map((cell) => element("td", "", cell ?? "–"));
    return element("tr", effects.some((effect) => effect.id === id) ? "current" : "", ...cells);
  });
  byId("symbols").replaceChildren(...rows);
}

function describeEffect(effect) {
  switch (effect.effect) {
    case "emit":
      return `emit ${effect.address}: ${effect.instruction}`;
    case "chain":
      return `chain ${effect.from} → ${effect.to}`;
    case "patch":
      return `patch ${effect.addresses.join(", ")} with ${effect.is_address ? "address" : "size"} ${effect.operand}`;
    case "declare":
      return `declare ${effect.symbol.kind} ${effect.symbol.name}`;
    default:
      return null;
  }
}

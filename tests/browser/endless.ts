/** A model with 2^40 states. `padding` makes each state larger, so that memory runs out sooner. */
export function endlessModel(padding = 0): string {
  const pads = Array.from({ length: padding }, (_, i) => `    var pad${String(i)}[Item]: Item?`);
  return `type Item = item[40]
design {
  event take(i: Item)
  event spill()
  process Collector {
    var taken: set of Item
${pads.join("\n")}
    state Busy {
      for i in Item: send take(i) if i not in taken do taken += i
      send spill() if all i in Item: i in taken
    }
  }
}
platform {
  event put(i: Item?)
  process Arm { state Ready { mapped send put(i) } }
}
deploy Collector on Arm
property Tidy: never spill()
synthesize { take(i) -> put(i: ? in {i, none}) }
`;
}

/** Likewise, but its items have an order, so no time goes to items that could trade places. */
export function orderedEndlessModel(padding = 0): string {
  const order = Array.from({ length: 39 }, (_, i) => `item${String(i + 1)}: item${String(i + 2)}`);
  return `${endlessModel(padding)}table next(Item): Item? = {${order.join(", ")}}\n`;
}

/** Of its three candidates one is valid, one has an attack, and one has 2^40 states. */
export function partlyEndlessModel(padding = 0): string {
  return orderedEndlessModel(padding)
    .replace("event put(i: Item?)", "type Reach = short | long | broken\n  event put(i: Item, reach: Reach)")
    .replace("send put(i)", "send put(i, r) if r != short or i = item1")
    .replace("never spill()", "never spill(), never put(_, broken)")
    .replace("i: ? in {i, none}", "i, reach: ?");
}

import type { Lesson } from "../lesson";

const text = `void serve(int n) 2 {
  const<int> 0;
  load<int> n;
  gt<int>;          // is n > 0?
  while {
    new Request;
    store<ref> 2;
    new Reply;
    dispose Reply;
    load<int> n;
    const<int> 1;
    sub<int>;
    store<int> n;   // n -= 1
    const<int> 0;
    load<int> n;
    gt<int>;
  };
}
`;

const serve = { method: "serve", text };

export const heap: Lesson = {
  id: "heap",
  title: "Heap bounds",
  summary: "Total, net and peak usage, and how a leak shows in a bound.",
  pages: [
    {
      id: "run",
      text: "The stack is given back at each return. The heap is not: `new` takes memory until a `dispose` frees it. Play this run and watch the objects come and go.",
      session: { ...serve, resource: "heap-peak", args: ["3"] },
      show: { stage: "run" },
    },
    {
      id: "total",
      text: "`heap-total` counts all that is allocated: two objects of 4 bytes in each round. This is the memory you would need if nothing were ever freed.",
      session: { ...serve, resource: "heap-total" },
      show: { stage: "bound" },
    },
    {
      id: "net",
      text: "`heap-net` is what is still held at the end. Each round keeps one of its two objects. A caller needs this number, because its own use goes on from there.",
      session: { ...serve, resource: "heap-net" },
      show: { stage: "bound" },
    },
    {
      id: "peak",
      text: "`heap-peak` is the high-water mark, and so the memory to reserve: what the earlier rounds kept, and both objects of the last.",
      session: { ...serve, resource: "heap-peak" },
      show: { stage: "bound" },
      task: {
        text: "Add instructions that stop the leak, so that the peak is constant.",
        rules: {
          goal: { kind: "growth", least: "constant", most: "constant" },
          observed: [{ kind: "allocations" }],
          edits: { removed: 0, slots: true },
        },
        nudges: {
          tooFast: "Which object does a round keep? Look in slot 2.",
          edited: "Only add instructions.",
        },
        solution: {
          edits: [["dispose Reply;", "dispose Reply;\n    load<ref> 2;\n    dispose Request;"]],
        },
        moral:
          "What one round takes is now given back, so later rounds reuse it. The total is as large as before.",
      },
    },
  ],
};

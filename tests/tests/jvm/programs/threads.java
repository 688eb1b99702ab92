package threads;

class Worker {
    volatile boolean done;
    static volatile int limit;
    volatile Worker next;
    Worker after;
    boolean closed;

    // Worker.spin steps?
    //   no bound found
    //   why: What the loop in `Worker.spin` needs depends on this `volatile` field, which another thread may change at any time.
    //   help: Drop `volatile` if none does. Or count down an integer parameter too, and stop at 0.
    void spin() { while (!done) {} }

    // Worker.count steps?
    //   no bound found
    //   why: What the loop in `Worker.count` needs depends on this `volatile` field, which another thread may change at any time.
    //   help: Drop `volatile` if none does. Or count down an integer parameter too, and stop at 0.
    static void count() { for (int i = 0; i < limit; i++) {} }

    // Worker.walk depth?
    //   1 if w = null; no bound found if w ≠ null
    //   why: How deep the calls of `Worker.walk` go depends on this `volatile` field, which another thread may change at any time.
    //   help: Drop `volatile` if none does. Or count down an integer parameter too, and stop at 0.
    static int walk(Worker w) { return w == null ? 0 : 1 + walk(w.next); }

    // Worker.plainWalk depth?
    //   w.path + 1
    //   assumes: `w` leads to no cycle along `after`
    static int plainWalk(Worker w) { return w == null ? 0 : 1 + plainWalk(w.after); }

    synchronized boolean isClosed() { return closed; }

    // Worker.poll steps?
    //   7 if this.closed = 1; no bound found if this.closed = 0
    //   why: The run never ends unless another thread changes a field, as it may while this lock is free.
    //   help: Count the rounds with a local, and test that against a limit.
    //   assumes: No other class extends or implements the classes that are loaded.
    void poll() { while (!isClosed()) {} }

    // Worker.pollInBlock steps?
    //   10 if this.closed = 1; no bound found if this.closed = 0
    //   why: The run never ends unless another thread changes a field, as it may while this lock is free.
    //   help: Count the rounds with a local, and test that against a limit.
    void pollInBlock() { while (true) synchronized (this) { if (closed) return; } }

    // Worker.alone steps?
    //   4 if this.closed = 1; unbounded if this.closed = 0
    void alone() { while (!closed) {} }

    // Worker.forever steps?
    //   unbounded
    synchronized void forever() { while (true) {} }
}

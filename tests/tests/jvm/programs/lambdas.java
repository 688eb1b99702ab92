package lambdas;

// contract other lambdas.Task.work depth 1

import java.io.Serializable;

interface Task { default int work(int n) { return Main.down(n); } }

interface Chore { default int work(int n) { return Main.down(2 * n); } }

interface Plain { int work(int n); }

interface Eager extends Plain, Runnable { default int work(int n) { return Main.down(3 * n); } }

interface Other { int work(int n); int rest(); }

class Cheap implements Task, Chore, Plain, Other {
    public int work(int n) { return 0; }
    public int rest() { return 0; }
}

class Main {
    static int down(int n) { return n <= 0 ? 0 : 1 + down(n - 1); }

    static final Task TASK = (Runnable & Serializable & Task) () -> {};
    static final Eager EAGER = () -> {};

    // Main.cast depth?
    //   13
    //   assumes: Classes are initialised already
    //   assumes: No other class extends or implements the classes that are loaded.
    static int cast() { return TASK.work(10); }

    // No cast follows this lambda, though it is a `Chore`.
    static <T extends Runnable & Chore> int take(T both) { return both.work(10); }
    static int give() { return take(() -> {}); }

    // Main.inferred depth?
    //   23 + depth(other Chore.work) if chore is not Cheap; 2 if chore is Cheap
    //   assumes: Classes are initialised already
    //   assumes: No other class extends or implements the classes that are loaded.
    static int inferred(Chore chore) { return chore.work(10); }

    // Main.inherited depth?
    //   33 + depth(Plain.work) if plain is not Cheap; 2 if plain is Cheap
    //   assumes: Classes are initialised already
    //   assumes: No other class extends or implements the classes that are loaded.
    static int inherited(Plain plain) { return plain.work(10); }

    // No lambda can have two methods.
    // Main.closed depth?
    //   2
    //   assumes: No other class extends or implements the classes that are loaded.
    static int closed(Object other) { return ((Other) other).work(10); }
}

package models;

/** Our models of the JDK may run more instructions than the JDK does. */
class Models {
    // Models.max steps: 10
    // Models.max steps ≥: 4
    // Models.max steps ≤ 9: not proved
    // Models.max steps ≤ 3: refuted
    static int max(int a) { return Math.max(a, 0); }

    // Models.boxes steps ≥: 6 if n ≤ 0; 8n + 6 if n ≥ 1
    static void boxes(int n) { for (int i = 0; i < n; i++) Long.valueOf(1000); }

    // Models.plain steps: 8
    // Models.plain steps ≥: 8
    static Object plain() { return new Models(); }
}

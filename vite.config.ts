import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { oneFile } from "./www/build/one-file.ts";

export default defineConfig({
  // Relative addresses let the site live under any path.
  base: "./",
  plugins: [oneFile()],
  server: { watch: { ignored: ["**/target/**"] } },
  optimizeDeps: { entries: ["index.html"] },
  build: {
    // The first browsers with light-dark(), which the colours rest on.
    target: ["chrome123", "firefox120", "safari17.5"],
    assetsInlineLimit: 0,
    modulePreload: false,
    chunkSizeWarningLimit: 1000,
    license: { fileName: "assets/libraries-LICENSE.txt" },
  },
  test: {
    projects: [
      { test: { name: "unit", include: ["www/**/*.test.{js,ts}"], testTimeout: 60_000 } },
      {
        test: {
          name: "browser",
          include: ["tests/browser/**/*.test.js"],
          // By default one core is left free, which on a small machine means one file at a time.
          maxWorkers: Math.min(availableParallelism(), 4),
          testTimeout: 180_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 30_000 } },
        },
      },
    ],
  },
});

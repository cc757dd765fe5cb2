import { defineConfig } from "vite";

export default defineConfig({
  // The site works from any folder of a server.
  base: "./",
  build: { chunkSizeWarningLimit: 600 },
});

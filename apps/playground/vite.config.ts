import { defineConfig } from 'vite';
import { sealedPage } from './sealed-page.ts';

export default defineConfig({
  plugins: [sealedPage()],
  build: { modulePreload: false, chunkSizeWarningLimit: 2000 },
});

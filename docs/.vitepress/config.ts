import { defineConfig } from 'vitepress';
import { sidebar } from './sidebar.js';

export default defineConfig({
  title: '@lcm',
  description: 'TypeScript packages that drive character and graphic LCD modules from Node.js',
  lang: 'en-GB',
  transformHead: ({ siteData }) => [['link', { rel: 'icon', href: `${siteData.base}logo.svg` }]],
  // `{ columns, rows }` at the end of a table cell is text, not a list of HTML attributes.
  markdown: { attrs: { disable: true } },
  themeConfig: {
    logo: '/logo.svg',
    nav: [
      { text: 'Guides', link: '/guide/first-display', activeMatch: '^/guide/' },
      { text: 'Packages', link: '/packages/', activeMatch: '^/packages/' },
      { text: 'API', link: '/reference/api/', activeMatch: '^/reference/' },
      { text: 'Playground', link: '/playground/' },
    ],
    sidebar,
    outline: [2, 3],
    search: { provider: 'local' },
    footer: { message: 'MIT licence. The fonts keep their own licences.' },
  },
  vite: {
    // The search index, and the playground with its Chinese font, are large. Both load on demand.
    build: { target: 'es2022', chunkSizeWarningLimit: 2000 },
  },
});

import type { Theme } from 'vitepress';
import DefaultTheme from 'vitepress/theme';
import { defineComponent, h, onMounted, onUnmounted, ref } from 'vue';
import './style.css';
import '../../playground/style.css';

/** Loads the playground, and with it the drivers and the emulator, only in the browser and only on its page. */
const Playground = defineComponent(() => {
  const host = ref<HTMLElement>();
  let unmount: (() => void) | undefined;
  onMounted(async () => {
    const { mount } = await import('../../playground/mount.js');
    if (host.value) unmount = mount(host.value);
  });
  onUnmounted(() => unmount?.());
  return () => h('div', { ref: host, class: 'pg' });
});

export default {
  extends: DefaultTheme,
  enhanceApp({ app }) {
    app.component('Playground', Playground);
  },
} satisfies Theme;

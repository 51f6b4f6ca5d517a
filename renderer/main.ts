import '@fontsource-variable/inter/wght.css';
import 'splitpanes/dist/splitpanes.css';
import './styles/theme.css';
import './styles/base.css';
import './styles/controls.css';
import { createPinia } from 'pinia';
import { createApp, type Component } from 'vue';
import App from './App.vue';
import { useMessages } from './stores/messages.ts';

const app = createApp(App as Component).use(createPinia());
// Whatever an event handler throws or rejects with is shown, so no action fails in silence.
app.config.errorHandler = (error) => useMessages().fail(error);
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  useMessages().fail(event.reason);
});
app.mount('#app');

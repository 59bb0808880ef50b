<script lang="ts" module>
  // A cookie, since each launch has a port of its own and other storage is kept by port.
  const saved = /(?:^|; )boresight-theme=(dark|light)/.exec(document.cookie);
  if (saved) document.documentElement.dataset.theme = saved[1];
</script>

<script lang="ts">
  import { SunMoon } from '@lucide/svelte';

  function toggle(): void {
    const { dataset } = document.documentElement;
    const dark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
    dataset.theme = dark ? 'light' : 'dark';
    document.cookie = `boresight-theme=${dataset.theme}; path=/; max-age=31536000; samesite=strict`;
  }
</script>

<button class="button quiet" onclick={toggle}><SunMoon /> Theme</button>

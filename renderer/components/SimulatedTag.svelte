<script lang="ts"></script>

<span>Simulated</span>

<style>
  span {
    flex: none;
    padding: 0 var(--space-2);
    border: 1px solid var(--caution);
    border-radius: 10px;
    background: var(--panel);
    color: var(--caution);
    font-size: var(--text-s);
    font-weight: 550;
  }
</style>

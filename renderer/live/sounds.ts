let context: AudioContext | undefined;

/** Plays short notes one after another, for an operator who is not looking at the screen. */
export function playNotes(frequenciesHz: readonly number[], seconds = 0.12): void {
  const audio = (context ??= new AudioContext());
  void audio.resume();
  frequenciesHz.forEach((frequency, i) => {
    const start = audio.currentTime + i * seconds;
    const [note, level] = [new OscillatorNode(audio, { frequency }), new GainNode(audio, { gain: 0 })];
    level.gain.setValueAtTime(0.25, start).exponentialRampToValueAtTime(0.005, start + seconds);
    note.connect(level).connect(audio.destination);
    note.start(start);
    note.stop(start + seconds);
  });
}

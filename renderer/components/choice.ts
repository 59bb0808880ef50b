/** The props of any control that picks one of a few values. */
export interface ChoiceProps<Value extends string> {
  label: string;
  value: Value;
  options: readonly (readonly [value: Value, text: string])[];
  onchange: (value: Value) => void;
}

import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";

interface Props {
  initial: string;
  placeholder?: string;
  /** What a text must be like. It is shown while the text is not. */
  rule: string;
  isValid: (text: string) => boolean;
  take: (text: string) => void;
  children: ComponentChildren;
}

/** A setting that takes effect as it is typed. A text that breaks the rule brings back the value from before it. */
export function CheckedField({ initial, placeholder, rule, isValid, take, children }: Props): JSX.Element {
  const typed = useSignal(initial);
  const before = useRef(initial);
  return (
    <label class="setting">
      <span>
        {children} {!isValid(typed.value) && <strong role="alert">{rule}</strong>}
      </span>
      <input
        type="text"
        maxLength={200}
        value={typed.value}
        placeholder={placeholder}
        aria-invalid={!isValid(typed.value)}
        onInput={(event) => {
          typed.value = event.currentTarget.value;
          take(isValid(typed.value) ? typed.value : before.current);
        }}
        onBlur={() => {
          if (isValid(typed.value)) before.current = typed.value;
        }}
      />
    </label>
  );
}

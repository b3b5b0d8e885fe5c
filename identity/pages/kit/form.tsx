import { createContext, type ComponentChildren, type JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { address, type Fields } from './page';
import { useView } from './view';

const FormContext = createContext<{ name: string; typed: Fields; problems: Fields }>({
  name: '',
  typed: {},
  problems: {},
});

interface FormProps {
  /** Its handler among the page's `forms`. */
  name: string;
  /** The page that handles it, if not this one. */
  to?: string;
  hidden?: Fields;
  class?: string;
  children?: ComponentChildren;
}

/** After a refusal, its fields show what was typed and what is wrong with it. */
export function Form({ name, to, hidden, children, ...rest }: FormProps) {
  const { path, query, form, refusal, csrfToken } = useView();
  const refused = form._form === name ? refusal : undefined;
  return (
    // The server's messages are in the page's language and stay beside their fields. The browser's do neither.
    <form method="post" action={to ?? address(path, query)} novalidate {...rest}>
      {Object.entries<string | undefined>({ ...hidden, _form: name, _csrf: csrfToken }).map(
        ([key, value]) => value !== undefined && <input type="hidden" name={key} value={value} />,
      )}
      <FormContext.Provider value={{ name, typed: refused ? form : {}, problems: refused?.fields ?? {} }}>
        {children}
      </FormContext.Provider>
    </form>
  );
}

/** A form that sets the page's query, which its fields show. */
export function Filters({ problems = {}, children }: { problems?: Fields; children: ComponentChildren }) {
  const { path, query } = useView();
  return (
    <form method="get" action={path} class="filters" role="search">
      <FormContext.Provider value={{ name: 'filter', typed: query, problems }}>{children}</FormContext.Provider>
    </form>
  );
}

interface ControlProps {
  name: string;
  label: string;
  hint?: string;
  /** Until something is typed. */
  value?: string;
}

function useControl({ name, label, hint, value }: ControlProps) {
  const form = useContext(FormContext);
  const id = `${form.name}-${name}`;
  const problem = form.problems[name];
  const describedBy = [hint && `${id}-hint`, problem && `${id}-problem`].filter(Boolean).join(' ');
  return {
    value: form.typed[name] ?? value,
    attributes: {
      id,
      name,
      'aria-describedby': describedBy || undefined,
      ...(problem && { 'aria-invalid': true, autofocus: true }),
    },
    labelled: (control: JSX.Element) => (
      <div class="field">
        <label for={id}>{label}</label>
        {control}
        {problem && (
          <p class="problem" id={`${id}-problem`}>
            {problem}
          </p>
        )}
        {hint && (
          <p class="hint" id={`${id}-hint`}>
            {hint}
          </p>
        )}
      </div>
    ),
  };
}

interface InputProps extends ControlProps {
  type?: 'text' | 'email' | 'password' | 'search' | 'date' | 'tel';
  autocomplete?: string;
  inputmode?: 'numeric';
  required?: boolean;
  autofocus?: boolean;
}

export function Field({ type = 'text', ...props }: InputProps) {
  const { name, label, hint, value: initial, ...rest } = props;
  const { value, attributes, labelled } = useControl(props);
  // type="email" would hand us a domain with an accent as punycode, which names no account.
  const kind = type === 'email' ? { inputmode: type, autocapitalize: 'none' as const, spellcheck: false } : { type };
  const isSecret = type === 'password' || rest.autocomplete === 'one-time-code';
  return labelled(<input {...kind} {...rest} {...attributes} value={isSecret ? undefined : value} />);
}

/** `options` maps each value to its label. */
export function Select({ options, required, ...props }: ControlProps & { options: Fields; required?: boolean }) {
  const { value, attributes, labelled } = useControl(props);
  return labelled(
    <select {...attributes} required={required}>
      {Object.entries(options).map(([option, label]) => (
        <option value={option} selected={option === value}>
          {label}
        </option>
      ))}
    </select>,
  );
}

interface ButtonProps {
  look?: 'primary' | 'quiet' | 'danger' | 'link';
  /** For a screen reader, where many buttons have the same text. */
  label?: string;
  children: ComponentChildren;
}

export function Button({ look = 'primary', label, children }: ButtonProps) {
  return (
    <button class={`button ${look}`} aria-label={label}>
      {children}
    </button>
  );
}

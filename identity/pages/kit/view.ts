import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { ErrorBody, Language } from '../../../common/errors';
import type { Visit } from './page';

/** What every component may know about the page that it is on. */
export interface View extends Visit {
  csrfToken: string;
  scriptNonce: string;
  assetUrl: (name: string) => string;
  notice?: string;
  /** Why the posted form was refused. */
  refusal?: ErrorBody;
}

export const ViewContext = createContext<View | undefined>(undefined);

export function useView(): View {
  const view = useContext(ViewContext);
  if (!view) throw new Error("Only the pages' router can render this component");
  return view;
}

/** A text that lacks its translation does not compile. */
export const texts = <Texts>(both: { en: Texts; es: NoInfer<Texts> }): Record<Language, Texts> => both;

export const useTexts = <Texts>(both: Record<Language, Texts>): Texts => both[useView().language];

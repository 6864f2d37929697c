export const element = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;

const create = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
): HTMLElementTagNameMap[Tag] => Object.assign(document.createElement(tag), properties);

/** Buttons, by their labels. */
type Actions = Readonly<Record<string, () => void>>;

const buttons = (actions: Actions): HTMLElement[] =>
  Object.entries(actions).map(([textContent, onclick]) => create("button", { type: "button", textContent, onclick }));

export interface Notice {
  readonly text: string;
  readonly details?: readonly string[];
  readonly isProblem?: boolean;
  /** In place of Dismiss. */
  readonly actions?: Actions;
}

/** Shows a notice above the pane, in place of the last on its topic. `undefined` only takes that away. */
export function notify(topic: "storage" | "recovery" | "file", notice: Notice | undefined): void {
  const id = `${topic}-notice`;
  document.getElementById(id)?.remove();
  if (!notice) return;
  const { text, details = [], isProblem, actions = { Dismiss: () => notify(topic, undefined) } } = notice;
  const box = create("div", { id, className: isProblem ? "notice problem" : "notice" });
  box.setAttribute("role", isProblem ? "alert" : "status");
  const list = create("ul", {});
  list.append(...details.map((textContent) => create("li", { textContent })));
  box.append(create("p", { textContent: text }), ...(details.length > 0 ? [list] : []), ...buttons(actions));
  element("notices").append(box);
}

/** Asks a question over the whole page. Gives the answer chosen, or `undefined` for Escape. */
export function ask<Answer extends string>(question: string, answers: readonly Answer[]): Promise<Answer | undefined> {
  const dialog = element<HTMLDialogElement>("question");
  element("question-text").textContent = question;
  const actions = Object.fromEntries(answers.map((answer) => [answer, () => dialog.close(answer)]));
  element("answers").replaceChildren(...buttons(actions));
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise(
    (resolve) => (dialog.onclose = () => resolve(answers.find((answer) => answer === dialog.returnValue))),
  );
}

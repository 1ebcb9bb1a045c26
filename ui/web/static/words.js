// What the script has to say, in the page's language.

export const said = document.body.dataset;
let words = null;

function render(text) {
  if (typeof text === "string") return text;
  if (text.type === "Name") return (words && text.local) || text.english;
  const values = new Map(text.values);
  return (words?.[text.template] ?? text.template).replace(/\{(\w+)\}/g, (_, gap) => render(values.get(gap) ?? ""));
}

export async function causeOf(response) {
  const { lang } = document.documentElement;
  const trouble = await response.json();
  if (lang !== "en") words ??= await (await fetch(`/static/${lang}.json`)).json();
  return render(trouble.text);
}

// Builds elements and brings the page up to date. Strings only ever become text, never markup.

/** An element. Attributes and children that are false, null or undefined are left out. */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (present(value)) setAttribute(element, name, value);
  }
  element.append(...nodes(children));
  return element;
}

/** Gives `parent` these children by changing only what differs, so focus and selection survive. */
export function show(parent, ...children) {
  const wanted = nodes(children);
  const existing = [...parent.childNodes];
  existing.slice(wanted.length).forEach((node) => node.remove());
  wanted.forEach((node, i) => (i < existing.length ? update(existing[i], node) : parent.append(node)));
}

function update(node, wanted) {
  if (node.isEqualNode(wanted)) return;
  if (node.nodeName !== wanted.nodeName) {
    node.replaceWith(wanted);
  } else if (node.nodeType === Node.TEXT_NODE) {
    node.data = wanted.data;
  } else {
    for (const name of node.getAttributeNames()) {
      if (!wanted.hasAttribute(name)) node.removeAttribute(name);
    }
    for (const { name, value } of wanted.attributes) {
      if (node.getAttribute(name) !== value) setAttribute(node, name, value);
    }
    show(node, [...wanted.childNodes]);
  }
}

function setAttribute(element, name, value) {
  // The content security policy allows styles only through the object model.
  if (name === 'style') element.style.cssText = value;
  else element.setAttribute(name, value);
}

function nodes(children) {
  return children
    .flat(Infinity)
    .filter(present)
    .map((child) => (child instanceof Node ? child : document.createTextNode(child)));
}

function present(value) {
  return value !== false && value !== null && value !== undefined;
}

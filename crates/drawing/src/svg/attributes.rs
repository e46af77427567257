//! Reading an element's attributes.

use roxmltree::Node;

/// The attribute of this name in no namespace.
pub(super) fn attribute<'a>(
    node: Node<'a, 'a>,
    name: &str,
) -> Option<roxmltree::Attribute<'a, 'a>> {
    node.attributes().find(|attribute| attribute.name() == name && attribute.namespace().is_none())
}

pub(super) fn value<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    attribute(node, name).map(|attribute| attribute.value())
}

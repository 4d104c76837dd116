use super::prelude::*;
use crate::compiler::syntax::mwscript::tree;

lint! {
    /// An `elseif` or a second `else` follows an `else`, which has taken every case that is left.
    ///
    /// # Bad
    /// ```mwscript
    /// if ( Day == 1 )
    ///     Enable
    /// else
    ///     Disable
    /// elseif ( Day == 2 )
    ///     Lock
    /// endif
    /// ```
    ///
    /// # Better
    /// ```mwscript
    /// if ( Day == 1 )
    ///     Enable
    /// elseif ( Day == 2 )
    ///     Lock
    /// else
    ///     Disable
    /// endif
    /// ```
    Always "branch-after-else"
}

fn check(context: &Context, found: &mut Diagnostics) {
    if let Front::Mwscript(tree) = context.front {
        check_block(&tree.nodes, &tree.body, found);
    }
}

/// The typed tree has dropped such branches, so this looks at the script as it was written.
fn check_block(nodes: &tree::Nodes, block: &tree::Block, found: &mut Diagnostics) {
    for statement in nodes.statements.iter(block) {
        match &statement.action {
            tree::Action::While { body, .. } => check_block(nodes, body, found),
            tree::Action::If(branches) => {
                nodes.branches.iter(branches).for_each(|branch| check_block(nodes, &branch.body, found));
                let mut rest = nodes.branches.iter(branches).skip_while(|branch| branch.condition.is_some());
                if let (Some(otherwise), Some(next)) = (rest.next(), rest.next()) {
                    let dead = LINT.at(next.keyword, "this branch can never run").with_label("unreachable");
                    found.push(dead.with_related(otherwise.keyword, "this takes every case that is left"));
                }
            }
            _ => {}
        }
    }
}

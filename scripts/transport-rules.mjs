// ESLint rules that keep the transports' effects on the process in one place each.

const changers =
  /^(Object\.(assign|defineProperty|defineProperties|setPrototypeOf)|Reflect\.(set|defineProperty|deleteProperty|setPrototypeOf))$/;

/** Refuses to change what is reached from a global, a package or a prototype. */
export const noPatching = {
  create({ sourceCode, report }) {
    function isShared(node) {
      if (node.type === 'TSAsExpression') return isShared(node.expression);
      if (node.type === 'MemberExpression')
        return node.property.name === 'prototype' || isShared(node.object);
      if (node.type === 'CallExpression')
        return /getPrototypeOf$/.test(sourceCode.getText(node.callee));
      if (node.type !== 'Identifier') return false;
      let scope = sourceCode.getScope(node);
      while (scope && !scope.set.has(node.name)) scope = scope.upper;
      const [definition] = scope?.set.get(node.name).defs ?? [];
      if (definition?.type !== 'Variable')
        return !definition || definition.type === 'ImportBinding';
      // An alias, such as `const page = globalThis`.
      return definition.node.init !== null && isShared(definition.node.init);
    }
    const check = (node, owner) => {
      // The environment holds settings, not functions.
      if (owner && isShared(owner) && sourceCode.getText(owner) !== 'process.env')
        report({ node, message: 'Change a global or a class of others through patches.ts.' });
    };
    return {
      'AssignmentExpression > MemberExpression.left': (node) => check(node, node.object),
      'UnaryExpression[operator="delete"] > MemberExpression': (node) => check(node, node.object),
      CallExpression(node) {
        if (changers.test(sourceCode.getText(node.callee))) check(node, node.arguments[0]);
      },
    };
  },
};

const pure = /^(Symbol|Symbol\.for|memoize|Set|Map|WeakSet|WeakMap|AsyncLocalStorage)$/;

/** Refuses code that runs at import, other than what makes an empty value. */
export const nothingAtImport = {
  create({ sourceCode, report }) {
    const message =
      'Only node/install.ts runs at import. Export a function, and call it from there.';
    const isDeferred = (node) =>
      sourceCode.getAncestors(node).some(({ type }) => /Function|PropertyDefinition/.test(type));
    return {
      'ImportDeclaration[specifiers.length=0]': (node) => report({ node, message }),
      'CallExpression, NewExpression, AssignmentExpression'(node) {
        const isPure = node.callee && pure.test(sourceCode.getText(node.callee));
        if (!isPure && !isDeferred(node)) report({ node, message });
      },
    };
  },
};

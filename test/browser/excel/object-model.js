// Answers the requests that Excel.run sends, from the objects of workbook.js. What they lack is an error, as in Excel.
(() => {
  const ACTION = { instantiate: 1, query: 2, method: 3, setProperty: 4, trace: 5 };
  const PATH = { global: 1, newObject: 2, method: 3, property: 4, indexer: 5, reference: 6 };

  const capitalised = (name) => name[0].toUpperCase() + name.slice(1);

  function member(object, name) {
    if (name in object) return object[name];
    throw Object.assign(new Error(`The scripted Excel has no ${name} here.`), { code: "ApiNotFound" });
  }

  function queried(object, names) {
    if (object === null) return null;
    const paths = names.map((name) => name.replace(/^items\//, ""));
    const read = (item) =>
      Object.fromEntries(paths.map((name) => [capitalised(name), member(item, capitalised(name))]));
    return object.items ? { _Items: object.items.map((item) => ({ Id: item.Name, ...read(item) })) } : read(object);
  }

  window.answerRequest = ({ Actions, ObjectPaths }, customFunctions) => {
    const objects = new Map();
    function resolve(id) {
      if (!objects.has(id)) objects.set(id, follow(ObjectPaths[id]));
      return objects.get(id);
    }
    const argumentsOf = ({ ArgumentInfo }) =>
      (ArgumentInfo?.Arguments ?? []).map((value, index) =>
        ArgumentInfo.ReferencedObjectPathIds?.[index] ? resolve(value) : value,
      );

    function follow(path) {
      if (path.ObjectPathType === PATH.global) return window.workbook.root;
      if (path.ObjectPathType === PATH.newObject) return customFunctions;
      const parent = resolve(path.ParentObjectPathId);
      if (path.ObjectPathType === PATH.property) return member(parent, path.Name);
      return member(parent, path.ObjectPathType === PATH.indexer ? "GetItem" : path.Name).apply(
        parent,
        argumentsOf(path),
      );
    }

    function perform(action) {
      // office.js adds the handler of an event only once Excel has answered the marker that stands for it.
      if (action.ActionType === ACTION.trace) return null;
      const object = resolve(action.ObjectPathId);
      if (action.ActionType === ACTION.instantiate) return object === null ? null : {};
      if (action.ActionType === ACTION.query) return queried(object, action.QueryInfo.Select);
      if (action.ActionType === ACTION.setProperty) return void (object[action.Name] = argumentsOf(action)[0]);
      // These manage the lifetime of Excel's own objects.
      if (/^_(Keep|Remove)/.test(action.Name)) return undefined;
      return member(object, action.Name).apply(object, argumentsOf(action));
    }

    try {
      const results = Actions.map((action) => ({ ActionId: action.Id, Value: perform(action) }));
      return { Results: results.filter(({ Value }) => Value !== undefined) };
    } catch (error) {
      return { Error: { Code: error.code ?? "GeneralException", Message: error.message } };
    }
  };
})();

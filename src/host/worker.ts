import { serveFormulas } from "../functions/serve";
import { loadEveryFormula } from "./load-formulas";

const serve = serveFormulas((reply) => self.postMessage(reply), loadEveryFormula);

// A rejection inside a worker never reaches the page. Reported as an error, it has the worker replaced at once.
self.onmessage = ({ data }) =>
  void serve(data).catch((thrown) =>
    setTimeout(() => {
      throw thrown;
    }),
  );

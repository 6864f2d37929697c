import { connectToExcel } from "../host/excel";
import { showPane } from "./pane";

const container = document.getElementById("pane")!;

void connectToExcel().then(async (addIn) => {
  if (addIn) await showPane(container, addIn);
  else
    container.textContent =
      "This page is Optionsheet's task pane, and needs Excel and Microsoft's office.js. To try it in a browser, run: optionsheet preview";
});

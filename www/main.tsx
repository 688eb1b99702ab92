import { render } from "preact";
import "./styles/base.css";

const page = document.getElementById("page");
if (page) {
  page.replaceChildren();
  render(<h1>Highwater</h1>, page);
}

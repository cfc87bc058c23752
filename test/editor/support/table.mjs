/** The grid of the one table that is open. */
export function tableIn(code) {
  const frame = code.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  const inColumn = (name) => `[col-id=":${name}"]`;
  return {
    frame,
    cell: (row, name) => frame.locator(`.ag-row[row-index="${row}"] ${inColumn(name)}`),
    heading: (name) => frame.locator(`.ag-header-row-column ${inColumn(name)}`),
    filter: (name) => frame.locator(`.ag-floating-filter${inColumn(name)} input`),
    button: (title) => code.page.locator(`.editor-actions [aria-label*="${title}"]`).click(),
    count: () => frame.locator('#count').innerText(),
    /** The texts of a column, as far as its rows are drawn. */
    column: (name) =>
      frame.locator(`.ag-row ${inColumn(name)}`).evaluateAll((cells) => {
        const indexOf = (cell) => Number(cell.closest('.ag-row').getAttribute('row-index'));
        return cells.sort((a, b) => indexOf(a) - indexOf(b)).map((cell) => cell.textContent);
      }),
  };
}

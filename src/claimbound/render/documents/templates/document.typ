#let content = json(bytes(sys.inputs.content))
#let muted = rgb("#46505e")
#let rule = rgb("#c5cbd3")
#let accent = rgb("#0b4f9e")

#let paper(usual) = if content.paper == none { usual } else { content.paper.map(side => side * 1pt) }
#let is-report = content.shown_title != none
#let (text-width, text-height) = if is-report { paper((210mm, 297mm)).sorted() } else { paper((210mm, 297mm)) }
#let (sheet-width, sheet-height) = paper((297mm, 210mm))

#set document(title: content.title, date: none)
#set text(font: "DejaVu Sans", size: 9pt, fill: rgb("#1b2430"), lang: "en", hyphenate: false, ligatures: false)
#set par(leading: 0.62em, spacing: 1em)
#set page(width: text-width, height: text-height, margin: (x: if is-report { (text-width - 170mm) / 2 } else { 20mm }, y: 22mm), footer: context text(size: 7.5pt, fill: muted, grid(
  columns: (1fr, auto),
  column-gutter: 2em,
  content.footer,
  counter(page).display("1 / 1", both: true),
)))
#show heading: set text(fill: accent)
#show heading.where(level: 1): set text(size: 14pt)
#show heading.where(level: 1): set block(above: 1.7em, below: 0.8em)
#show heading.where(level: 2): set text(size: 10.5pt)
#show heading.where(level: 2): set block(above: 1.8em, below: 0.8em)
#show heading.where(level: 3): set text(size: 9pt, fill: muted)
#show heading.where(level: 3): set block(above: 1.3em, below: 0.8em)
#show link: set text(fill: accent)

#let picture(p) = image(bytes(p.svg), format: "svg", width: p.width * 1pt, height: p.height * 1pt, alt: p.caption)
#let anchored(body, anchor) = if anchor == none { body } else { [#body#label(anchor)] }

#let diagram(b) = {
  anchored(heading(level: 2, b.title), b.anchor)
  align(center, box({
    picture(b.diagram)
    for spot in b.hotspots {
      let area = box(width: spot.width * 1pt, height: spot.height * 1pt)
      place(top + left, dx: spot.left * 1pt, dy: spot.top * 1pt, link(label(spot.anchor), area))
    }
  }))
}

#let sheet(b) = page(
  width: calc.max(sheet-width, b.diagram.width * 1pt + 71pt),
  height: calc.max(sheet-height, b.diagram.height * 1pt + 155pt),
  margin: (x: 35pt, top: 34pt, bottom: 44pt),
  {
    diagram(b)
    if b.legend != none { place(bottom + left, picture(b.legend)) }
  },
)

#let reference(r) = if r.target == none { r.url } else { link(r.target, r.url) }

#let cells(row) = row.cells.enumerate().map(((column, cell)) => table.cell(breakable: row.runs_on, {
  if column == 0 { anchored(metadata(none), row.anchor) }
  cell
  if column == 1 and row.url != "" { linebreak() + reference(row) }
}))

#let tabulate(b) = block(breakable: b.runs_on, {
  set text(size: 8pt)
  table(
    columns: b.shares.map(share => share * 100%),
    inset: (x: 4.5pt, y: 4pt),
    stroke: (x, y) => (bottom: if y == 0 { 0.7pt + muted } else { 0.4pt + rule }),
    // A header is never split, so a tall one is set as an ordinary row.
    ..if b.header.runs_on { b.header.cells.map(strong) } else { (table.header(..b.header.cells.map(strong)),) },
    ..b.rows.map(cells).flatten(),
  )
})

#let contents(b) = {
  pagebreak(weak: true)
  heading(level: 1, "Contents")
  for entry in b.entries {
    let (target, is-main) = (label(entry.anchor), entry.level == 1)
    block(above: if is-main { 0.85em } else { 0.6em }, below: 0em, link(target, {
      if is-main { strong(entry.text) } else { h(1.2em) + entry.text }
      box(width: 1fr, inset: (x: 0.4em), repeat(gap: 0.25em, text(fill: rule, ".")))
      context str(locate(target).page())
    }))
  }
}

#if is-report { block(below: 1.4em, text(size: 19pt, weight: "bold", content.shown_title)) }

#for b in content.blocks {
  if b.kind == "Heading" {
    anchored(heading(level: b.level, b.text), b.anchor)
  } else if b.kind == "Paragraph" {
    block(sticky: b.sticky, par(if b.strong { strong(b.text) } else { b.text }))
  } else if b.kind == "Bullets" {
    list(..b.items)
  } else if b.kind == "Table" {
    tabulate(b)
  } else if b.kind == "Picture" {
    block(breakable: false, {
      picture(b)
      text(size: 8pt, fill: muted, b.caption)
    })
  } else if b.kind == "Sheet" {
    if b.own_page or not is-report { sheet(b) } else { diagram(b) }
  } else if b.kind == "Contents" {
    contents(b)
  } else if b.kind == "Reference" {
    par[Reference: #reference(b)]
  }
}

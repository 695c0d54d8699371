{% const shown = fields.filter(({ kind }) => kind !== 'text').slice(0, 5) -%}
{% const numeric = ({ type }) => (type === 'number' ? ' class="number"' : '') -%}
<% title('{%= many.title %}') -%>
<header class="heading">
  <h1>{%= many.title %}</h1>
  <a class="button" href="<%= url('{%= many.camel %}.new') %>">New {%= one.text %}</a>
</header>

<% if (it.{%= many.camel %}.total === 0) { -%>
<p class="card muted">No {%= many.text %} yet.</p>
<% } else { -%>
<div class="card scroll">
  <table>
    <thead>
      <tr>
        <th scope="col">{%= heading ? heading.label : 'No.' %}</th>
{% for (const field of shown.filter((each) => each !== heading)) { -%}
        <th scope="col"{%= numeric(field) %}>{%= field.label %}</th>
{% } -%}
      </tr>
    </thead>
    <tbody>
      <% for (const {%= row %} of it.{%= many.camel %}.items) { -%>
      <tr>
        <th scope="row"><a href="<%= url('{%= many.camel %}.show', { id: {%= row %}.id }) %>"><%= {%= row %}.{%= heading ? heading.name : 'id' %} %></a></th>
{% for (const field of shown.filter((each) => each !== heading)) { -%}
        <td{%= numeric(field) %}><%= {%= display(field, row) %} %></td>
{% } -%}
      </tr>
      <% } -%>
    </tbody>
  </table>
</div>
<%~ pagination(it.{%= many.camel %}) %>
<% } -%>

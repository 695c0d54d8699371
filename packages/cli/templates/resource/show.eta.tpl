{% const own = `it.${one.camel}` -%}
<% title({%= heading ? `${own}.${heading.name}` : '`' + one.title + ' ${' + own + '.id}`' %}) -%>
<% const removal = form('{%= many.camel %}.destroy', { id: {%= own %}.id }) -%>
<p><a href="<%= url('{%= many.camel %}.index') %>">All {%= many.text %}</a></p>
<h1>{%= heading ? `<%= ${own}.${heading.name} %>` : `${one.title} <%= ${own}.id %>` %}</h1>

<dl class="card">
{% for (const field of fields) { -%}
  <dt>{%= field.label %}</dt>
  <dd><%= {%= display(field, own) %} %></dd>
{% } -%}
  <dt>Changed</dt>
  <dd><%= date({%= own %}.updated_at) %></dd>
</dl>

<%~ removal.open({ class: 'actions' }) %>
  <a class="button" href="<%= url('{%= many.camel %}.edit', { id: {%= own %}.id }) %>">Edit</a>
  <button class="button danger">Delete</button>
<%~ removal.close() %>

<% title('New {%= one.text %}') -%>
<% const f = form('{%= many.camel %}.create') -%>
<h1>New {%= one.text %}</h1>

<%~ f.open({ class: 'card stack' }) %>
  <%~ include('./fields', { f }) %>
  <p class="actions">
    <button class="button">Create</button>
    <a href="<%= url('{%= many.camel %}.index') %>">Cancel</a>
  </p>
<%~ f.close() %>

<% title('{%= name.title %}') -%>
<h1>{%= name.title %}</h1>

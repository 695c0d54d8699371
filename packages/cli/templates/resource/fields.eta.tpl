<%~ it.f.summary() %>
{% for (const field of fields) { -%}
<%~ it.f.field('{%= field.name %}'{%= field.control ? `, { ${field.control} }` : '' %}) %>
{% } -%}

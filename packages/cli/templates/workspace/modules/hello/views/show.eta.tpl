<p class="card"><%= it.greeting %>, <%= it.name %>!</p>

node_modules/
dist/
.turbo/
/apps/*/data/
.env
.env.*
!.env.example

sources += files(
  'crew.c',
  'exchange.c',
  'hub.c',
  'member.c',
  'parcel.c',
  'team.c',
)

# A tRPC API in which each entity has its own sort fields, search fields, filters and includes.
upstream: ${UPSTREAM:-http://127.0.0.1:3000}
format: trpc

routes:
  - path: /trpc/conversations.list
    default_sort: -updatedAt
    date_field: createdAt
    search: [title]
    fields:
      title: {}
      createdAt: {type: timestamp}
      updatedAt: {type: timestamp}
      # {"hasMessages": true} keeps conversations whose messages are there and not empty.
      hasMessages: {path: messages, present: true, sort: false}
      # {"userIds": [1, 2]} keeps those of any of these users.
      userIds: {path: userId, sort: false}
    includes:
      user: {from: /trpc/users.list, local: userId}
    # A new message changes its conversation, although it belongs to another router.
    invalidated_by: [/trpc/messages.create]

  - path: /trpc/users.list
    default_sort: name
    date_field: joinedAt
    search: [name, email]
    fields:
      name: {}
      joinedAt: {type: timestamp}
      role: {values: [admin, member], sort: false}
    includes:
      conversations: {from: /trpc/conversations.list, local: id, remote: userId, many: true}

export declare class Posts extends Model<
  { posts: { id: Generated<number>; slug: string } },
  'posts'
> {}

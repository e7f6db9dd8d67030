import type { ServiceDefinition } from '../platform/service';
import { accountsService } from '../services/accounts/accounts.service';
import { deliveryService } from '../services/delivery/delivery.service';
import { inspectionService } from '../services/inspection/inspection.service';
import { postService } from '../services/post/post.service';
import { recordsService } from '../services/records/records.service';
import { threadService } from '../services/thread/thread.service';
import { userService } from '../services/user/user.service';

export const SERVICES: readonly ServiceDefinition[] = [
  accountsService,
  postService,
  threadService,
  userService,
  inspectionService,
  deliveryService,
  recordsService,
];
